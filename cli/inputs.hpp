#pragma once

#include "cli/commands.hpp"

namespace ltlpath::cli {

/// read_trace(), with a progress bar.
/// For the commands that take one trace: a file, or with --merge several.
Recording read_one_trace(const std::vector<std::string>& paths, std::span<const Atom> atoms,
                         const ReadOptions& options);

Recording read_with_progress(const std::string& path, std::span<const Atom> atoms,
                             ReadOptions options);

/// Of a property, as parsed. Sharing by `let` can make the text astronomically long; then it is
/// cut.
std::string formula_text(const Formula& formula, NodeId root);

/// How text output names a property: by its name, or else by the start of its formula.
std::string property_label(const Formula& formula, const Property& property);

}  // namespace ltlpath::cli
