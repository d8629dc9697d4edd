// Many traces at once, from a file or from columns in memory.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "ltlpath/trace.hpp"

namespace ltlpath {

/// A table of arrays that you hold. They are not copied, and must outlast their use.
class Columns {
 public:
  Columns();
  Columns(Columns&& other) noexcept;
  Columns& operator=(Columns&& other) noexcept;
  ~Columns();

  void add(std::string name, std::span<const bool> values);
  void add(std::string name, std::span<const std::int64_t> values);
  void add(std::string name, std::span<const double> values);
  /// Read like the cells of a file, so they can be dates too.
  void add(std::string name, std::span<const std::string> values);

  struct Data;  ///< Not public.
  [[nodiscard]] const Data& data() const { return *data_; }

 private:
  std::unique_ptr<Data> data_;
};

/// Traces that stand end to end, without padding. Copies share them.
class Traces {
 public:
  /// Cuts `rows` into traces of these lengths, named by their indices. Throws Error unless the
  /// lengths are positive and add up to that of `rows`.
  Traces(Trace rows, std::span<const std::size_t> lengths);

  [[nodiscard]] std::size_t size() const;
  /// Its value of the grouping column, or its name in an XES log.
  [[nodiscard]] std::string_view name(std::size_t index) const;
  /// A copy of one. Both throw Error for an index that is too large.
  [[nodiscard]] Trace at(std::size_t index) const;

  struct Data;  ///< Not public.
  explicit Traces(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  [[nodiscard]] const Data& data() const { return *data_; }

 private:
  std::shared_ptr<const Data> data_;
};

/// A trace for each value of the column `group_by`, in order of first appearance. Without one, the
/// traces that the file has of its own: those of an XES log or a packed trace, or else just one.
Traces load_traces(const std::string& path, const Formula& formula,
                   const std::string& group_by = {}, const LoadOptions& options = {});
Traces load_traces(const Columns& columns, const Formula& formula, const std::string& group_by = {},
                   const LoadOptions& options = {});

}  // namespace ltlpath
