// Drops the rows of all traces but those with one key, before anything can find fault with them.
#pragma once

#include <set>

#include "lib/columns/batch.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {

/// Among several files, this is no fault of one.
class AbsentGroup : public Error {
 public:
  using Error::Error;
};

class GroupFilter {
 public:
  /// `field` has the keys, unless batches say where their traces start.
  GroupFilter(std::string_view key, std::optional<std::size_t> field);

  /// Whether a trace with this key is kept.
  bool admits(std::string_view key);
  void apply(Batch& batch);
  /// Throws AbsentGroup unless a trace was admitted, or Error if there were no keys at all.
  void require_found() const;

 private:
  std::vector<bool> admitted_rows(const Batch& batch);

  std::string key_;
  std::optional<std::size_t> field_;
  bool is_found_ = false;
  bool is_in_admitted_ = false;  // at the end of the last batch
  std::set<std::string> others_;
};

}  // namespace ltlpath
