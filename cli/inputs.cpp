#include "cli/inputs.hpp"

#include "cli/terminal.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"

namespace ltlpath::cli {

Formula FormulaArguments::load() const {
  if (items.empty()) throw Error("there is no formula; give one with -f FORMULA or -F FILE");
  Formula all;
  for (const Item& item : items) {
    Formula one = item.is_file
                      ? parse_specification(read_text_file(item.value, limits::kSpecificationBytes),
                                            display_name(item.value), syntax)
                      : parse_formula(to_utf8(item.value), syntax);
    if (items.size() == 1) return one;
    all.append(one);
  }
  return all;
}

Recording read_with_progress(const std::string& path, std::span<const Atom> atoms,
                             ReadOptions options) {
  ProgressBar bar("reading");
  options.progress = [&](std::uint64_t done, std::uint64_t total) {
    bar.update(done, total, format_bytes(static_cast<double>(done)));
  };
  return read_trace(path, atoms, options);
}

Recording read_one_trace(const std::vector<std::string>& paths, std::span<const Atom> atoms,
                         const ReadOptions& options) {
  if (options.merging) return read_merged(paths, atoms, options);
  if (paths.size() > 1)
    throw Error("this command takes one trace; --merge makes one of several files");
  return read_with_progress(paths[0], atoms, options);
}

bool reads_standard_input(const CheckArguments& arguments) {
  const auto is_input = [](const FormulaArguments::Item& item) {
    return item.is_file && item.value == "-";
  };
  const auto uses = std::ranges::count_if(arguments.formulas.items, is_input) +
                    std::ranges::count(arguments.traces, "-");
  if (uses > 1) throw Error("standard input can be read only once");
  return uses == 1;
}

}  // namespace ltlpath::cli
