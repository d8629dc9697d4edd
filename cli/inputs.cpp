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

std::string formula_text(const Formula& formula, NodeId root) {
  constexpr std::size_t kBytesPerNode = 64;
  return to_string(formula, root, (std::size_t{1} << 20U) + kBytesPerNode * formula.nodes().size());
}

std::string property_label(const Formula& formula, const Property& property) {
  constexpr std::size_t kShown = 160;
  return printable(property.name.empty() ? to_string(formula, property.root, kShown)
                                         : property.name);
}

}  // namespace ltlpath::cli
