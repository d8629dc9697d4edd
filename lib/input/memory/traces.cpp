#include <fmt/format.h>

#include "lib/input/memory/frame_reader.hpp"
#include "lib/input/memory/traces_data.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

template <class T>
void add_array(Frame& frame, std::string name, ArrayView::Layout layout,
               std::span<const T> values) {
  frame.names.push_back(std::move(name));
  frame.columns.emplace_back().emplace().add(
      {layout, values.size(), reinterpret_cast<const char*>(values.data()), sizeof(T)});
}

Traces traces_of(Recording recording) {
  return Traces(std::make_shared<const Traces::Data>(Traces::Data{std::move(recording)}));
}

Recording cut_up(Trace rows, std::span<const std::size_t> lengths) {
  Recording recording{std::move(rows)};
  Groups& groups = recording.groups;
  groups.starts.push_back(0);
  for (const std::size_t length : lengths) {
    if (length == 0 || length > recording.trace.length() - groups.starts.back()) break;
    groups.keys.push_back(std::to_string(groups.size()));
    groups.starts.push_back(groups.starts.back() + length);
  }
  if (groups.size() < lengths.size() || groups.starts.back() < recording.trace.length()) {
    throw Error(fmt::format("the lengths must be positive, and add up to the {} positions",
                            recording.trace.length()));
  }
  if (const std::optional<Stamps>& stamps = recording.trace.stamps())
    recording.set_stamps({std::make_shared<Stamps>(*stamps), stamps->ticks().data()},
                         stamps->base());
  return recording;
}

void require_index(std::size_t index, std::size_t size) {
  if (index >= size) throw Error(fmt::format("there is no trace {} among {}", index, size));
}

}  // namespace

Columns::Columns() : data_(std::make_unique<Data>()) {}
Columns::Columns(Columns&& other) noexcept = default;
Columns& Columns::operator=(Columns&& other) noexcept = default;
Columns::~Columns() = default;

void Columns::add(std::string name, std::span<const bool> values) {
  add_array(data_->frame, std::move(name), ArrayView::Layout::Bool, values);
}
void Columns::add(std::string name, std::span<const std::int64_t> values) {
  add_array(data_->frame, std::move(name), ArrayView::Layout::Int64, values);
}
void Columns::add(std::string name, std::span<const double> values) {
  add_array(data_->frame, std::move(name), ArrayView::Layout::Float64, values);
}
void Columns::add(std::string name, std::span<const std::string> values) {
  add_array(data_->frame, std::move(name), ArrayView::Layout::String, values);
}

Traces::Traces(Trace rows, std::span<const std::size_t> lengths)
    : Traces(traces_of(cut_up(std::move(rows), lengths))) {}

std::size_t Traces::size() const { return data_->recording.traces(); }

std::string_view Traces::name(std::size_t index) const {
  require_index(index, size());
  const Groups& groups = data_->recording.groups;
  return groups.empty() ? std::string_view() : groups.keys[index];
}

Trace Traces::at(std::size_t index) const {
  require_index(index, size());
  return data_->recording.trace_at(index);
}

Traces load_traces(const std::string& path, const Formula& formula, const std::string& group_by,
                   const LoadOptions& options) {
  return traces_of(read_trace(path, formula.atoms(), reading_for(formula, {options, group_by})));
}

Traces load_traces(const Columns& columns, const Formula& formula, const std::string& group_by,
                   const LoadOptions& options) {
  return traces_of(FrameReader(formula.atoms(), reading_for(formula, {options, group_by}))
                       .read(columns.data().frame));
}

}  // namespace ltlpath
