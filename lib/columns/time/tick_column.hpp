#pragma once

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>
#include <span>

namespace ltlpath {

/// Ticks that grow in place. A vector would hold its old and its new array at once, where realloc
/// only moves pages.
class TickColumn {
 public:
  [[nodiscard]] std::span<std::int64_t> ticks() const { return {data_.get(), size_}; }

  /// New ticks start uninitialised.
  void resize(std::size_t size) {
    if (size > capacity_) {
      void* grown = std::realloc(data_.get(), 2 * size * sizeof(std::int64_t));
      if (grown == nullptr) throw std::bad_alloc();
      std::ignore = data_.release();
      data_.reset(static_cast<std::int64_t*>(grown));
      capacity_ = 2 * size;
    }
    size_ = size;
  }

  void push_back(std::int64_t tick) {
    resize(size_ + 1);
    ticks().back() = tick;
  }

  /// Leaves it empty.
  std::shared_ptr<const std::int64_t> release() {
    size_ = capacity_ = 0;
    return std::move(data_);
  }

 private:
  struct Free {
    void operator()(std::int64_t* data) const { std::free(data); }
  };

  std::unique_ptr<std::int64_t, Free> data_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace ltlpath
