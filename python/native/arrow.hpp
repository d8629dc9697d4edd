// Arrow's C data and stream interfaces, which need no link to Arrow itself.
#pragma once

#include "lib/input/memory/frame.hpp"
#include "python/native/owners.hpp"

namespace ltlpath::python {

struct ArrowSchema;
struct ArrowArray;
struct ArrowStream;

/// Takes over a capsule with a stream, or a pair of capsules with a schema and an array.
class ArrowSource {
 public:
  explicit ArrowSource(nb::handle capsules);

  /// All of it as one column.
  ChunkedArray column();

  /// Throws Error unless it is a table.
  [[nodiscard]] std::vector<std::string> names() const;
  /// Fills these columns of the frame, and lets go of the others batch by batch. The `optional`
  /// one is left out if its type is not read.
  void fill(Frame& frame, std::span<const std::size_t> wanted, std::optional<std::size_t> optional);

 private:
  /// Null at the end.
  std::shared_ptr<ArrowArray> next();
  void require(int status) const;

  std::shared_ptr<ArrowSchema> schema_;
  std::shared_ptr<ArrowStream> stream_;
  std::shared_ptr<ArrowArray> lone_;
};

}  // namespace ltlpath::python
