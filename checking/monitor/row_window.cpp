#include "checking/monitor/row_window.hpp"

#include "lib/trace/bit_ranges.hpp"

namespace ltlpath {

void RowWindow::restride(std::size_t stride) {
  Bits storage(64 * stride * std::max<std::size_t>(columns_, 1));
  for (std::size_t i = 0; i < columns_ && rows_ > 0; ++i)
    copy_bits(column(i), 0, rows_, &storage.words()[i * stride], 0);
  storage_ = std::move(storage);
  stride_ = stride;
}

void RowWindow::append(const DecidedRows& rows, std::size_t first, std::size_t count) {
  if (words_in(rows_ + count) > stride_) restride(std::bit_ceil(words_in(rows_ + count)));
  for (std::size_t i = 0; i < rows.atoms.size(); ++i)
    copy_bits(rows.atoms[i].words().data(), first, count, column(i), rows_);
  if (rows.base) {
    ticks_.resize(rows_ + count);
    std::ranges::copy(rows.ticks.subspan(first, count), &ticks()[rows_]);
  }
  places_.append_lines(rows.places, first, count, rows_);
  rows_ += count;
}

void RowWindow::drop_front(std::size_t count) {
  const std::size_t kept = rows_ - count;
  for (std::size_t i = 0; i < columns_; ++i) {
    copy_bits(column(i), count, kept, column(i), 0);
    fill_range(column(i), kept, rows_, false);
  }
  if (!ticks().empty()) {
    std::ranges::copy(ticks().subspan(count), ticks().begin());
    ticks_.resize(kept);
  }
  Places places;
  places.append_lines(places_, count, kept, 0);
  places_ = std::move(places);
  // What a long wait has taken goes back, but not what the next rows will need again.
  const bool is_roomy = stride_ > 8 * words_in(rows_);
  rows_ = kept;
  offset_ += count;
  if (!is_roomy) return;
  restride(std::bit_ceil(words_in(kept + count)));
  TickColumn ticks;
  for (const std::int64_t tick : ticks_.ticks()) ticks.push_back(tick);
  ticks_ = std::move(ticks);
}

}  // namespace ltlpath
