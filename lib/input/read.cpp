#include "lib/input/read.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "lib/input/packed/packed.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kSniffedBytes = 4096;
constexpr std::string_view kBlanks = " \t\r\n";

std::string_view without_leading_blanks(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(kBlanks), text.size()));
}

bool is_vcd(std::string_view start) {
  constexpr auto kCommands = std::to_array<std::string_view>(
      {"$date", "$version", "$timescale", "$comment", "$scope", "$var", "$enddefinitions"});
  const std::string_view word = start.substr(0, start.find_first_of(kBlanks));
  return std::ranges::find(kCommands, word) != kCommands.end();
}

bool is_json_lines(std::string_view start) {
  while (start.starts_with('#') || start.starts_with("//")) {
    start = without_leading_blanks(start.substr(std::min(start.find('\n'), start.size())));
  }
  return start.starts_with('{');
}

}  // namespace

std::string Places::describe(std::size_t row) const {
  if (row < times.size()) return "time " + times[row];
  const auto after = std::ranges::upper_bound(marks, row, {}, &Mark::row);
  if (after == marks.begin()) return {};
  return fmt::format("line {}", std::prev(after)->line + row - std::prev(after)->row);
}

Trace Group::cut_from(const Trace& all) const {
  std::size_t length = 0;
  for (const Run& run : runs) length += run.count;
  Trace trace(length);
  for (const auto& [atom, values] : all.columns()) {
    Bits cut;
    for (const Run& run : runs) cut.append(values.words(), run.first, run.count);
    trace.add(atom, std::move(cut));
  }
  return trace;
}

std::size_t Group::row_of(std::size_t position) const {
  auto run = runs.begin();
  for (; position >= run->count; ++run) position -= run->count;
  return run->first + position;
}

std::string display_name(const std::string& path) {
  return path == "-" ? "standard input" : printable(path);
}

Recording read_trace(Source& source, std::span<const Atom> atoms, const ReadOptions& options) {
  const parallel::ThreadScope threads(options.load.threads);
  const auto refuse_clock = [&] {
    if (!options.load.clock.empty()) throw Error("--clock is for VCD files, and this is not one");
  };
  if (is_packed(source.peek(kSniffedBytes))) {
    refuse_clock();
    return read_packed(source, atoms, options);
  }
  source.decode_text();
  const std::string_view start = without_leading_blanks(source.peek(kSniffedBytes));
  if (is_vcd(start)) return read_vcd(source, atoms, options);
  refuse_clock();
  if (is_json_lines(start)) return read_json_lines(source, atoms, options);
  if (start.starts_with('[') && without_leading_blanks(start.substr(1)).starts_with('{')) {
    throw Error("this is one JSON array; JSON Lines has an object per line (jq -c '.[]' converts)");
  }
  if (start.substr(0, start.find('\n')).find('\0') != std::string_view::npos) {
    throw Error("this is binary data, not CSV, JSON Lines, VCD or a packed trace");
  }
  return read_csv(source, atoms, options);
}

Recording read_trace(const std::string& path, std::span<const Atom> atoms,
                     const ReadOptions& options) {
  try {
    Source source(path);
    // A damaged packed file must not get a second reading as text.
    if (path.ends_with(".bits") && !is_packed(source.peek(kSniffedBytes))) {
      throw Error("this is not a packed trace; `ltlpath convert` makes one");
    }
    return read_trace(source, atoms, options);
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}", display_name(path), error.what()));
  }
}

Trace load_trace(const std::string& path, const Formula& formula, const LoadOptions& options) {
  return read_trace(path, formula.atoms(), {.load = options}).trace;
}

}  // namespace ltlpath
