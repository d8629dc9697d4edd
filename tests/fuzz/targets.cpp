#include "tests/fuzz/targets.hpp"

#include <array>

#include "lib/support/text.hpp"
#include "ltlpath/checker.hpp"
#include "ltlpath/generate.hpp"

namespace ltlpath::test {
namespace {

void require(bool condition, const std::string& what) {
  if (!condition) throw std::logic_error(what);
}

}  // namespace

std::string read_outcome(std::string_view bytes, std::string_view formula,
                         const ReadOptions& options) {
  try {
    Source source([bytes](char* into, std::size_t size) mutable {
      size = bytes.copy(into, size);
      bytes.remove_prefix(size);
      return size;
    });
    const Recording recording = read_trace(source, parse_formula(formula).atoms(), options);
    std::string text;
    for (const auto& [atom, values] : recording.trace.columns())
      text += (text.empty() ? "" : " ") + values.to_string();
    for (const Group& group : recording.groups) {
      text += " " + group.key + ":";
      const Trace part = group.cut_from(recording.trace);
      for (const auto& [atom, values] : part.columns()) text += values.to_string();
    }
    if (options.locate)
      text += " ends at " + recording.places.describe(recording.trace.length() - 1);
    return text;
  } catch (const Error& error) {
    return std::string("error: ") + error.what();
  }
}

void fuzz_formula(std::string_view input) {
  if (input.empty()) return;
  Formula formula;
  try {
    formula = parse_specification(input.substr(1), "fuzz",
                                  static_cast<Syntax>(static_cast<unsigned char>(input[0]) % 3));
  } catch (const Error& error) {
    std::string message = error.what();
    std::erase(message, '\n');
    return require(printable(message) == message, "a message has a control character");
  }
  constexpr std::size_t kLongest = 1U << 16U;
  const std::string text = to_string(formula, formula.properties()[0].root, kLongest);
  if (text.size() <= kLongest) {
    const Formula again = parse_formula(text);
    require(to_string(again, again.properties()[0].root) == text, "printing changed " + text);
  }
  Trace trace(70);
  for (const Atom& atom : formula.atoms()) {
    trace.add(
        atom,
        generate_trace({.length = 70, .atoms = 1, .seed = trace.columns().size()}).values({"p0"}));
  }
  require(Checker(formula, "scan").verdicts(trace) == Checker(formula).verdicts(trace),
          "backends disagree on " + text);
}

void fuzz_reader(std::string_view input) {
  if (input.empty()) return;
  constexpr std::array kFormulas{"p & q", "p", "p & x > 1.5 & s == 'a b'", "x < q"};
  const unsigned choice = static_cast<unsigned char>(input[0]);
  const char* formula = kFormulas[choice % 4];
  ReadOptions options{.load = {.missing = static_cast<Missing>(choice / 4 % 4 % 3),
                               .clock = choice / 16 == 7 ? "clk" : "",
                               .threads = 1},
                      .group_by = choice / 16 == 5 ? "s" : "",
                      .all_booleans = choice / 16 == 6,
                      .locate = true,
                      .watch_time = true,
                      .fast_paths = false};
  const std::string plain = read_outcome(input.substr(1), formula, options);
  options.fast_paths = true;
  for (const std::size_t chunk_bytes : {std::size_t{4096}, 1 + input.size() % 61}) {
    options.chunk_bytes = chunk_bytes;
    const std::string fast = read_outcome(input.substr(1), formula, options);
    require(fast == plain,
            std::string("the fast path gives ").append(fast).append(" for ").append(plain));
  }
}

}  // namespace ltlpath::test
