#include "lib/columns/missing.hpp"

#include <fmt/format.h>

#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

/// The first row whose value is not of the type, or the size.
std::size_t first_misfit(const Series& column, Use use) {
  if (use == Use::Number) return column.find(Value::kText);
  if (use != Use::Boolean || column.is_packed()) return column.size();
  std::size_t row = 0;
  for (; row < column.size(); ++row) {
    // The product is 0 only for 0 and 1, and no branch depends on which it is.
    const double number = column.numbers()[row];
    if (number * (number - 1) != 0 && column.kinds()[row] != Value::kMissing) break;
  }
  return row;
}

}  // namespace

void Cleaner::check_types(const Batch& batch, FirstFault& faults) const {
  for (std::size_t field = 0; field < selection_.fields.size(); ++field) {
    const Series& column = batch.columns[field];
    const Use use = selection_.fields[field].type.use;
    if (const std::size_t row = first_misfit(column, use); row < batch.rows) {
      faults.report({row, field, why_not(use, column[row], batch.texts)});
    }
  }
}

void Cleaner::clean(Batch& batch, const Lineage& lineage, FirstFault& faults) {
  waiting_.clear();
  for (std::size_t field = 0; field < selection_.time_field.value_or(selection_.fields.size());
       ++field) {
    if (holds()) hold(field, batch, lineage);
    if (selection_.missing != Missing::False) treat_gaps(field, batch, faults);
  }
}

void Cleaner::hold(std::size_t field, Batch& batch, const Lineage& lineage) {
  Series& column = batch.columns[field];
  for (std::size_t row = column.find(Value::kMissing); row < batch.rows; ++row) {
    // A row that has a value copies its own, since gaps are too irregular for a branch.
    const std::int32_t own = -static_cast<std::int32_t>(column.kinds()[row] != Value::kMissing);
    const std::int32_t source =
        (static_cast<std::int32_t>(row) & own) | (lineage.before[row] & ~own);
    column.set(row, source >= 0 ? column[source]
                                : last_values_.recall(field, lineage.traces[row], batch.texts));
  }
  last_values_.remember(field, column, lineage, batch.texts);
}

void Cleaner::treat_gaps(std::size_t field, const Batch& batch, FirstFault& faults) {
  const Series& column = batch.columns[field];
  std::size_t row = column.find(Value::kMissing);
  if (row == batch.rows) return;
  if (selection_.missing == Missing::Wait) {
    waiting_.resize(batch.rows);
    for (; row < batch.rows; ++row)
      waiting_[row] = waiting_[row] || column.kinds()[row] == Value::kMissing;
  } else if (selection_.missing == Missing::Hold) {
    faults.report({row, field,
                   "the value is missing, with no earlier one to hold; try --missing wait or "
                   "--missing false"});
  } else {
    const std::string_view marker = batch.texts.text(column[row].detail);
    faults.report(
        {row, field,
         fmt::format("the value is missing{}; say what that means with --missing hold|wait|false",
                     marker.empty() ? "" : " (" + cite(marker) + ")")});
  }
}

std::size_t Cleaner::awaited_field(std::uint32_t trace) const {
  Dictionary texts;
  std::size_t field = 0;
  while (last_values_.recall(field, trace, texts).kind != Value::kMissing) ++field;
  return field;
}

}  // namespace ltlpath
