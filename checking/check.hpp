// Checks files. A front says how results are worded, and where they go.
#pragma once

#include "checking/court.hpp"
#include "lib/input/read.hpp"

namespace ltlpath {

struct CheckedFile {
  const std::string& path;
  const Recording& recording;
  double read_seconds;
};

class Front {
 public:
  virtual ~Front() = default;

  /// Many files are read side by side without it.
  virtual Recording read_alone(const std::string& path, std::span<const Atom> atoms,
                               const ReadOptions& options) = 0;
  /// Called from many threads.
  virtual void describe(const CheckedFile& file, const Outcomes& outcomes,
                        Outbox& outbox) const = 0;
  /// Called from one thread at a time, in order.
  virtual void deliver(const Report& report) = 0;
};

/// One bad file among many does not cost the verdicts of the others, unless other processes run the
/// backend with this one.
Totals check_files(Court& court, std::span<const std::string> paths, const ReadOptions& options,
                   Front& front);

/// The options, with what checking the formula wants to know of a file.
ReadOptions reading_to_check(const Formula& formula, ReadOptions options);

}  // namespace ltlpath
