// What the options of a reading mean, the same for every format.
#pragma once

#include "lib/input/read.hpp"

namespace ltlpath {

/// What read() gives, sorted or sampled if the options say so.
Recording arranged(const ReadOptions& options,
                   const std::function<Recording(const ReadOptions&)>& read);
/// Where each row names its own keys: the key for each name of the selection. While keys may be
/// absent, the exact one could still come, so no other spelling stands in.
std::vector<std::string> find_keys(const Selection& selection, const Catalog& sample);
/// A key can first appear after the sample.
Catalog with_keys(Catalog sample, const std::vector<std::string>& keys);

/// Of a table, in which --time names the stamps.
Selection select_from_table(std::span<const Atom> atoms, const ReadOptions& options);
/// The column that is worth a hint if its steps are not all 1. Throws Error, naming it, if the
/// options need stamps and have no --time.
std::optional<std::size_t> time_to_watch(std::span<const std::string> names,
                                         const Selection& selection, const ReadOptions& options);
/// For a format that brings its own stamps.
void refuse_time_column(const ReadOptions& options, std::string_view format);
StampRules stamp_rules(const ReadOptions& options);

}  // namespace ltlpath
