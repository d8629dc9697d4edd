#include "lib/columns/time/row_table.hpp"

namespace ltlpath {

void RowTable::append(const Batch& batch, std::span<const std::uint32_t> traces_of_rows,
                      const StampReader& stamps, bool spelled) {
  rows.columns.resize(batch.columns.size());
  for (std::size_t field = 0; field < batch.columns.size(); ++field) {
    if (field == stamps.field()) continue;
    for (std::size_t row = 0; row < batch.rows; ++row) {
      rows.columns[field].push(moved_between(batch.columns[field][row], batch.texts, rows.texts));
    }
  }
  rows.places.append(batch.places, 0, batch.rows, rows.rows);
  for (std::size_t row = 0; spelled && stamps.field() && row < batch.rows; ++row) {
    rows.places.times.push_back(stamps.spelling(batch, row));
  }
  traces.insert(traces.end(), traces_of_rows.begin(), traces_of_rows.end());
  traces.resize(rows.rows += batch.rows);
}

}  // namespace ltlpath
