#include "tests/fuzz/targets.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "checking/traps.hpp"
#include "lib/columns/value_log.hpp"
#include "lib/support/text.hpp"
#include "lib/trace/columns.hpp"
#include "ltlpath/checker.hpp"
#include "ltlpath/generate.hpp"

namespace ltlpath::test {
namespace {

void require(bool condition, const std::string& what) {
  if (!condition) throw std::logic_error(what);
}

void read_alike(std::string_view bytes, std::string_view formula, ReadOptions options) {
  options.fast_paths = false;
  const std::string plain = read_outcome(bytes, formula, options);
  options.fast_paths = true;
  for (const std::size_t chunk_bytes : {std::size_t{4096}, 1 + bytes.size() % 61}) {
    options.chunk_bytes = chunk_bytes;
    const std::string fast = read_outcome(bytes, formula, options);
    require(fast == plain, fmt::format("the fast path gives {} for {}", fast, plain));
  }
}

/// "@DECIMALS:TICK,TICK"
std::string stamps_text(const Trace& trace) {
  const std::optional<Stamps>& stamps = trace.stamps();
  return stamps ? fmt::format("@{}:{}", stamps->base().decimals, fmt::join(stamps->ticks(), ","))
                : "";
}

std::string in_file_order(const Bits& values, const Groups& groups) {
  std::string digits = values.to_string();
  for (std::size_t i = 0; i < groups.rows.size(); ++i)
    digits[groups.rows[i]] = values[i] ? '1' : '0';
  return digits;
}

}  // namespace

std::string read_outcome(std::string_view bytes, std::string_view formula,
                         const ReadOptions& options) {
  try {
    Source source([&](char* into, std::size_t size) {
      size = bytes.copy(into, std::min(size, options.chunk_bytes));
      bytes.remove_prefix(size);
      return size;
    });
    ReadOptions locating = options;
    locating.keep.places = !options.group_by.empty();
    const Recording recording = read_trace(source, parse_formula(formula).atoms(), locating);
    std::string text;
    for (const auto& [atom, values] : recording.trace.columns())
      text += (text.empty() ? "" : " ") + in_file_order(values, recording.groups);
    text += stamps_text(recording.trace);
    for (std::size_t group = 0; group < recording.groups.size(); ++group) {
      text += fmt::format(" {}:", recording.groups.keys[group]);
      const Trace part = recording.trace_at(group);
      for (const auto& [atom, values] : part.columns()) text += values.to_string();
      text += stamps_text(part);
    }
    for (const auto& [atom, values] : recording.trace.columns()) {
      if (!recording.values) break;
      const auto same = [](std::size_t row) { return row; };
      for (const TermValue& value : recording.values->values_behind(atom, values.size() - 1, same))
        text += fmt::format(" {}={}", value.term, value.value);
    }
    if (options.keep.values)
      text += " ends at " + recording.places.describe(recording.trace.length() - 1);
    for (const std::string& note : recording.notes) text += " note: " + note;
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
  // Whatever its terms are, they can be evaluated.
  read_alike("p,q,x,s\n1,0,-2.5,a\n0,1,18446744073709551615,NA\n1,1,,2024-01-01\n",
             text.substr(0, 256),
             {.load = {.missing = Missing::False, .threads = 1}, .keep = {.values = true}});
  Trace trace(70);
  for (const Atom& atom : formula.atoms()) {
    hint_about(atom);
    trace.add(
        atom,
        generate_trace({.length = 70, .atoms = 1, .seed = trace.columns().size()}).values({"p0"}));
  }
  const auto outcome = [&](const char* backend) {
    std::string verdicts;
    try {
      for (const Bits& column : std::vector(Checker(formula, backend).verdicts(trace)))
        verdicts += column.to_string();
    } catch (const Error& error) {
      verdicts = error.what();  // a bound that does not go with the stamps
    }
    return verdicts;
  };
  require(outcome("scan") == outcome("bitset"), "backends disagree on " + text);
  const Trace timed = generate_trace({.length = 70, .atoms = 1, .max_gap = 25});
  trace.set_stamps(
      Stamps({ticks_of(timed).begin(), ticks_of(timed).end()}, {1, TimeUnit::Seconds}));
  require(outcome("scan") == outcome("bitset"), "in time, backends disagree on " + text);
}

void fuzz_stamps(std::string_view input) {
  if (input.empty()) return;
  const unsigned choice = static_cast<unsigned char>(input[0]);
  read_alike(input.substr(1), "p & changed(s)",
             {.load = {.missing = static_cast<Missing>(choice % 4),
                       .threads = 1,
                       .time = choice / 4 % 2 == 0 ? "t" : "",
                       .time_format = choice / 8 % 2 == 0 ? "" : "%d/%m/%Y %H:%M:%S.%f%z",
                       .sort = choice / 16 % 2 == 1,
                       .sample = choice / 32 % 2 == 0 ? "" : "900000000000000000"},
              .group_by = choice / 64 % 2 == 0 ? "" : "s",
              .keep = {.values = true},
              .keeps_stamps = true});
}

void fuzz_reader(std::string_view input) {
  if (input.empty()) return;
  constexpr std::array kFormulas{
      std::array{"p & q", "p", "p & x > 1.5 & s == 'a b'", "x < q"},
      std::array{"changed(s) & x == q", "abs(x - prev(x, 0)) * q >= min(x, 2) / 3",
                 "prev(prev(s), 'c') < s", "isnan(sqrt(x)) & q - p != 0x10000000000000000"}};
  const unsigned choice = static_cast<unsigned char>(input[0]);
  const unsigned mode = choice / 16 % 8;
  read_alike(input.substr(1), kFormulas[choice / 128][choice % 4],
             {.load = {.missing = static_cast<Missing>(choice / 4 % 4),
                       .decimal = mode == 4 ? Decimal::Comma : Decimal::Detect,
                       .clock = mode == 7 ? "clk" : "",
                       .threads = 1},
              .group_by = mode == 5 ? "s" : "",
              .all_booleans = mode == 6,
              .keep = {.values = true},
              .watch_time = true});
}

}  // namespace ltlpath::test
