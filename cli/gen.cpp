#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "lib/formula/printer.hpp"
#include "lib/input/packed/packed.hpp"
#include "lib/support/files.hpp"
#include "lib/support/text.hpp"
#include "lib/trace/columns.hpp"

namespace ltlpath::cli {
namespace {

constexpr std::string_view kTimeColumn = "time";

void write_text(const Trace& trace, bool json, const std::function<void(std::string_view)>& write) {
  constexpr std::size_t kBlockBytes = std::size_t{1} << 16U;
  std::vector<const Bits*> columns;
  std::vector<std::string> before;
  std::string text;
  const std::span<const std::int64_t> stamps = ticks_of(trace);
  if (!stamps.empty() && !json) text = kTimeColumn;
  for (std::size_t i = 0; i < trace.columns().size(); ++i) {
    const bool first = i == 0 && stamps.empty();
    const std::string name = fmt::format("p{}", i);
    columns.push_back(&trace.values({name}));
    before.push_back(json ? fmt::format("{}\"{}\":", first ? "{" : ",", name) : first ? "" : ",");
    if (!json) text += before.back() + name;
  }
  if (!json) text += '\n';
  const std::string_view yes = json ? "true" : "1";
  const std::string_view no = json ? "false" : "0";
  for (std::size_t row = 0; row < trace.length(); ++row) {
    if (!stamps.empty()) {
      if (json) text += fmt::format("{{\"{}\":", kTimeColumn);
      text += std::to_string(stamps[row]);
    }
    for (std::size_t i = 0; i < columns.size(); ++i)
      text.append(before[i]).append((*columns[i])[row] ? yes : no);
    text += json ? "}\n" : "\n";
    if (text.size() < kBlockBytes) continue;
    write(text);
    text.clear();
  }
  write(text);
}

}  // namespace

int gen_formula(const FormulaRecipe& recipe) {
  print(as_specification(generate_formula(recipe)));
  return kSuccess;
}

int gen_trace(const TraceRecipe& recipe, const std::string& output) {
  for (const char* suffix : {".gz", ".xz", ".zst", ".vcd", ".tsv"}) {
    if (output.ends_with(suffix))
      throw Error(printable(output) + ": gen writes .csv, .jsonl or .bits");
  }
  const Trace trace = generate_trace(recipe);
  if (output.empty() || output == "-") {
    write_text(trace, false, print);
  } else if (output.ends_with(".bits")) {
    save_packed(
        {.trace = trace, .origin = {.time_column = std::string(trace.stamps() ? kTimeColumn : "")}},
        output);
  } else {
    AtomicFile file(output);
    write_text(trace, output.ends_with(".jsonl"), [&](std::string_view text) { file.write(text); });
    file.commit();
  }
  return kSuccess;
}

}  // namespace ltlpath::cli
