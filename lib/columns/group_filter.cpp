#include "lib/columns/group_filter.hpp"

#include <fmt/format.h>

#include "lib/support/text.hpp"

namespace ltlpath {

GroupFilter::GroupFilter(std::string_view key, std::optional<std::size_t> field)
    : key_(to_utf8(key)), field_(field) {}

bool GroupFilter::admits(std::string_view key) {
  constexpr std::size_t kMostSuggestible = 1U << 14U;
  is_found_ = is_found_ || key == key_;
  if (!is_found_ && others_.size() < kMostSuggestible) others_.emplace(key);
  return key == key_;
}

std::vector<bool> GroupFilter::admitted_rows(const Batch& batch) {
  std::vector<bool> admitted(batch.rows);
  std::vector<std::optional<bool>> by_code(batch.texts.size());
  auto start = batch.starts.begin();
  for (std::size_t row = 0; row < batch.rows; ++row) {
    if (start != batch.starts.end() && start->row == row) is_in_admitted_ = admits(start++->key);
    admitted[row] = is_in_admitted_;
    if (!field_) continue;
    // A row without a key could be anyone's, so it stays to be refused.
    const Value key = batch.columns[*field_][row];
    std::optional<bool>& known = by_code[key.detail];
    if (!known) known = key.kind == Value::kMissing || admits(batch.texts.text(key.detail));
    admitted[row] = *known;
  }
  return admitted;
}

void GroupFilter::apply(Batch& batch) {
  const std::vector<bool> admitted = admitted_rows(batch);
  std::vector<Series> columns(batch.columns.size());
  Places places;
  std::vector<std::size_t> kept_before(batch.rows + 1);
  for (std::size_t row = 0; row < batch.rows; ++row) {
    kept_before[row + 1] = kept_before[row] + (admitted[row] ? 1 : 0);
    if (!admitted[row]) continue;
    for (std::size_t i = 0; i < columns.size(); ++i) columns[i].push(batch.columns[i][row]);
    places.append(batch.places, row, 1, kept_before[row]);
  }
  const auto renumber = [&](auto& items) {
    std::erase_if(items, [&](const auto& item) { return !admitted[item.row]; });
    for (auto& item : items) item.row = kept_before[item.row];
  };
  renumber(batch.starts);
  renumber(batch.times);
  batch.columns = std::move(columns);
  batch.places.marks = std::move(places.marks);
  batch.places.times = std::move(places.times);
  batch.rows = kept_before.back();
}

void GroupFilter::require_found() const {
  if (is_found_) return;
  if (others_.empty())
    throw Error("--group picks one of many traces, and this is one; --group-by names a column");
  throw AbsentGroup(fmt::format("there is no trace {}; the nearest are {}", cite(key_),
                                nearest_names(key_, std::vector(others_.begin(), others_.end()))));
}

}  // namespace ltlpath
