// The parallel primitives that counted backends are written in.
//
// A timed run hands loops above a grain size to OpenMP. A counted run executes the same code at
// grain one on one thread: work adds up, and depth is the sum along a sequence and the maximum
// across the iterations of a loop. A body does constant work or charges what it does.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

namespace ltlpath {

struct Counts {
  std::uint64_t work = 0;
  std::uint64_t depth = 0;
  std::optional<std::uint64_t> rounds;  ///< Of tree contraction, or of bottom-up evaluation.

  bool operator==(const Counts&) const = default;
};

namespace parallel {

namespace detail {
inline constexpr std::size_t kGrain = 8192;
inline thread_local Counts* meter = nullptr;
void run_ranges(std::size_t count, std::size_t grain,
                const std::function<void(std::size_t, std::size_t)>& body);
/// The harness puts its own in place to profile a run.
inline thread_local auto* range_runner = &run_ranges;
}  // namespace detail

/// Accounts for a sequential loop.
inline void charge(std::uint64_t steps) {
  if (Counts* meter = detail::meter) {
    meter->work += steps;
    meter->depth += steps;
  }
}

/// Calls body(i) for all i < count in parallel. `weight`, a guess at the steps of one call,
/// sets the grain and never enters a count.
template <class Body>
void for_each(std::size_t count, Body body, std::size_t weight = 1) {
  const auto run = [&body](std::size_t begin, std::size_t end) {
    Body local = body;  // A private copy lets the compiler keep captures in registers.
    for (std::size_t i = begin; i < end; ++i) local(i);
  };
  if (Counts* meter = detail::meter) {
    const std::uint64_t start = meter->depth + 1;
    std::uint64_t deepest = start;
    for (std::size_t i = 0; i < count; ++i) {
      meter->depth = start;
      body(i);
      ++meter->work;
      deepest = std::max(deepest, meter->depth);
    }
    meter->depth = deepest;
    if (count == 0) ++meter->work;
  } else if (count < 2 || count * weight <= detail::kGrain) {
    run(0, count);
  } else {
    detail::range_runner(count, std::max<std::size_t>(1, detail::kGrain / weight), run);
  }
}

/// Runs two branches in parallel.
template <class First, class Second>
void fork(First first, Second second, std::size_t weight) {
  for_each(
      2, [&](std::size_t branch) { branch == 0 ? first() : second(); }, weight);
}

/// An array that hides no loop. Trivial elements start uninitialised; others are made and destroyed
/// in a counted step.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size) {
    const auto release = [size](T* storage) { std::allocator<T>().deallocate(storage, size); };
    std::unique_ptr<T, decltype(release)> storage(std::allocator<T>().allocate(size), release);
    if constexpr (!std::is_nothrow_default_constructible_v<T> &&
                  !std::is_trivially_destructible_v<T>) {
      // A failure halfway must be undone, which needs an order.
      charge(size);
      std::uninitialized_default_construct_n(storage.get(), size);
    } else if constexpr (!std::is_trivially_default_constructible_v<T>) {
      for_each(size, [first = storage.get()](std::size_t i) { ::new (first + i) T; });
    }
    data_ = storage.release();
    size_ = size;
  }
  Buffer(Buffer&& other) noexcept
      : data_(std::exchange(other.data_, nullptr)), size_(std::exchange(other.size_, 0)) {}
  Buffer& operator=(Buffer&& other) noexcept {
    Buffer taken(std::move(other));
    std::swap(data_, taken.data_);
    std::swap(size_, taken.size_);
    return *this;
  }
  ~Buffer() {
    if (data_ == nullptr) return;
    if constexpr (!std::is_trivially_destructible_v<T>) {
      // Without weight no thread is started, which could fail.
      for_each(
          size_, [first = data_](std::size_t i) { std::destroy_at(first + i); }, 0);
    }
    std::allocator<T>().deallocate(data_, size_);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] T* data() const { return data_; }
  T& operator[](std::size_t i) const { return data_[i]; }

 private:
  T* data_ = nullptr;
  std::size_t size_ = 0;
};

namespace detail {

/// The arity of the trees of reduce and scan: grain one is a binary tree.
inline std::size_t fan_in() { return meter != nullptr ? 2 : kGrain; }

template <class T, class Value, class Combine>
T fold(std::size_t begin, std::size_t end, T total, Value value, Combine combine) {
  charge(end - begin);
  for (std::size_t i = begin; i < end; ++i) total = combine(total, value(i));
  return total;
}

template <class T, class Value, class Combine>
Buffer<T> fold_blocks(std::size_t count, T identity, Value value, Combine combine) {
  const std::size_t block = fan_in();
  Buffer<T> totals((count + block - 1) / block);
  for_each(
      totals.size(),
      [&](std::size_t b) {
        totals[b] = fold(b * block, std::min(count, (b + 1) * block), identity, value, combine);
      },
      block);
  return totals;
}

// Named types, where lambdas would make each level of the recursion a new instantiation.
template <class T>
struct Read {
  const T* data;
  T operator()(std::size_t i) const { return data[i]; }
};
template <class T>
struct Write {
  T* data;
  void operator()(std::size_t i, T value) const { data[i] = value; }
};

}  // namespace detail

/// Combines value(0), ..., value(count - 1) in order with an associative operation.
template <class T, class Value, class Combine>
T reduce(std::size_t count, T identity, Value value, Combine combine) {
  if (count <= detail::fan_in()) return detail::fold(0, count, identity, value, combine);
  const Buffer<T> totals = detail::fold_blocks(count, identity, value, combine);
  return parallel::reduce(totals.size(), identity, detail::Read<T>{totals.data()}, combine);
}

/// Calls emit(i, the combination of value(0), ..., value(i)) for all i < count.
template <class T, class Value, class Combine, class Emit>
void scan(std::size_t count, T identity, Value value, Combine combine, Emit emit) {
  const auto sweep = [=](std::size_t begin, std::size_t end, T total) {
    charge(end - begin);
    for (std::size_t i = begin; i < end; ++i) {
      total = combine(total, value(i));
      emit(i, total);
    }
  };
  const std::size_t block = detail::fan_in();
  if (count <= block) return sweep(0, count, identity);
  const Buffer<T> totals = detail::fold_blocks(count, identity, value, combine);
  scan(totals.size(), identity, detail::Read<T>{totals.data()}, combine,
       detail::Write<T>{totals.data()});
  for_each(
      totals.size(),
      [&](std::size_t b) {
        sweep(b * block, std::min(count, (b + 1) * block), b == 0 ? identity : totals[b - 1]);
      },
      block);
}

/// Calls place(i, rank) for each i < count that is kept, ranked in order. Returns how many are.
template <class Keep, class Place>
std::size_t pack(std::size_t count, Keep keep, Place place) {
  std::size_t kept = 0;
  scan(
      count, std::size_t{0}, [=](std::size_t i) -> std::size_t { return keep(i) ? 1 : 0; },
      std::plus<>{},
      [=, &kept](std::size_t i, std::size_t through) {
        if (keep(i)) place(i, through - 1);
        if (i + 1 == count) kept = through;
      });
  return kept;
}

}  // namespace parallel
}  // namespace ltlpath
