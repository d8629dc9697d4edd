// Scopes that decide how the primitives of ltlpath/parallel.hpp run.
#pragma once

#include <utility>

#include "ltlpath/parallel.hpp"

namespace ltlpath::parallel {

inline constexpr int kMaxThreads = 4096;

/// The number of threads that a parallel loop started here would use.
int threads();

/// Calls body(thread, team) on at most `threads` threads at once. The body must not throw.
void run_team(std::size_t threads, const std::function<void(std::size_t, std::size_t)>& body);

/// Sets the number of threads while it lives; 0 leaves it alone.
class ThreadScope {
 public:
  explicit ThreadScope(int count);
  ThreadScope(const ThreadScope&) = delete;
  ThreadScope& operator=(const ThreadScope&) = delete;
  ~ThreadScope();

 private:
  int asked_before_;
  int openmp_before_;
};

/// Counts into `counts` while it lives. With nullptr it keeps instrumentation out of a count.
class CountScope {
 public:
  explicit CountScope(Counts* counts) : previous_(std::exchange(detail::meter, counts)) {}
  CountScope(const CountScope&) = delete;
  CountScope& operator=(const CountScope&) = delete;
  ~CountScope() { detail::meter = previous_; }

 private:
  Counts* previous_;
};

inline void add_rounds(std::uint64_t rounds) {
  if (Counts* meter = detail::meter) meter->rounds = meter->rounds.value_or(0) + rounds;
}

/// A weight that gives each iteration of for_each a task of its own.
inline constexpr std::size_t kHeavy = detail::kGrain;

/// Calls body(row, column) for a whole grid in parallel.
template <class Body>
void for_each_cell(std::size_t rows, std::size_t columns, Body body) {
  for_each(
      rows,
      [=](std::size_t row) { for_each(columns, [=](std::size_t column) { body(row, column); }); },
      columns + 1);
}

}  // namespace ltlpath::parallel
