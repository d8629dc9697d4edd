#include "lib/columns/time/step_watch.hpp"

#include <algorithm>
#include <cmath>

#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

/// 0 if nothing suggests it. "time (s)", "event_time" and "eventTime" count for less than "time".
int likeness_to_time(std::string_view name) {
  constexpr auto kWords =
      std::to_array<std::string_view>({"t", "epoch", "elapsed", "millis", "secs", "seconds", "ts",
                                       "date", "stamp", "datetime", "timestamp", "time"});
  std::vector<std::string> words(1);
  for (std::size_t i = 0; i < name.size(); ++i) {
    const bool is_letter = lower(name[i]) >= 'a' && lower(name[i]) <= 'z';
    const bool is_hump = i > 0 && lower(name[i]) != name[i] && lower(name[i - 1]) == name[i - 1];
    if ((!is_letter || is_hump) && !words.back().empty()) words.emplace_back();
    if (is_letter) words.back() += lower(name[i]);
  }
  int best = 0;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const int rank = static_cast<int>(std::ranges::find(kWords, words[i]) - kWords.begin());
    if (rank == std::ssize(kWords)) continue;
    const bool is_whole = words[i].size() == name.size();
    // A t counts only with a unit after it, as t1 is more often a temperature.
    const bool has_unit =
        i == 0 && words.size() > 1 && words[1].size() <= 3 && words[1].ends_with('s');
    if (rank > 0 || is_whole || has_unit) best = std::max(best, 1 + rank + (is_whole ? 100 : 0));
  }
  return best;
}

}  // namespace

std::optional<std::size_t> likely_time_column(std::span<const std::string> names,
                                              const Selection& selection) {
  std::optional<std::size_t> best;
  int most = 0;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const int likeness = likeness_to_time(names[i]);
    const auto is_boolean = [&](const Selection::Field& field) {
      return field.type.use == Use::Boolean && selection.names[field.name] == names[i];
    };
    if (likeness <= most || std::ranges::any_of(selection.fields, is_boolean)) continue;
    best = i;
    most = likeness;
  }
  return best;
}

void sample_time(std::string_view cell, Decimal decimal, std::size_t row, Batch& batch) {
  if (std::ranges::none_of(cell, is_digit)) return;
  batch.times.push_back({row, read_number(trim(cell), decimal).value_or(Number{std::nan("")})});
}

void StepWatch::observe(const Batch& batch, std::span<const std::uint32_t> traces) {
  if (has_other_steps_ || (traces_.empty() && batch.times.empty())) return;
  std::size_t counted = 0;
  const auto count_up_to = [&](std::size_t end) {
    if (traces.empty()) traces_[0].rows += end - std::exchange(counted, end);
    for (; counted < end; ++counted) ++traces_[traces[counted]].rows;
  };
  traces_.resize(
      std::max<std::size_t>(traces_.size(), traces.empty() ? 1 : std::ranges::max(traces) + 1));
  for (const auto& [row, time] : batch.times) {
    if (row < counted) continue;
    count_up_to(row);
    Progress& trace = traces_[traces.empty() ? 0 : traces[row]];
    const Number start = time - Number::integer(trace.rows);
    constexpr double kRounding = 1e-6;
    const double drift = std::abs((start - trace.start.value_or(start)).nearest);
    if (std::isnan(drift) || drift > kRounding) has_other_steps_ = true;
    trace.start = start;
  }
  count_up_to(batch.rows);
}

}  // namespace ltlpath
