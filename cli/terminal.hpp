// All output goes through here.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "lib/support/stopwatch.hpp"
#include "ltlpath/verdicts.hpp"

namespace ltlpath::cli {

/// To standard output. Throws Error if that fails.
void print(std::string_view text);
void flush_output();

/// "label: message" to standard error, with control characters escaped.
void tell(std::string_view label, std::string_view message);
/// A failure, by the exception being handled.
std::string current_failure();

/// Red, green or yellow if standard output is a terminal and NO_COLOR is not set.
std::string coloured(std::string_view text, Verdict verdict);
inline std::string coloured(std::string_view text, bool good) {
  return coloured(text, good ? Verdict::True : Verdict::False);
}

/// Columns padded to equal width: the first to the left, the others to the right.
std::string format_table(const std::vector<std::vector<std::string>>& rows);

/// "1.25 ms"
std::string format_seconds(double seconds);

/// A bar on standard error. It shows only on a terminal, and only once the job has proved long.
class ProgressBar {
 public:
  explicit ProgressBar(std::string label) : label_(std::move(label)) {}
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  static bool is_visible();
  /// `total` is 0 if it is unknown.
  void update(std::uint64_t done, std::uint64_t total, std::string_view detail);

 private:
  std::string label_;
  Stopwatch watch_;
  double next_draw_ = 0.5;
  bool drawn_ = false;
};

}  // namespace ltlpath::cli
