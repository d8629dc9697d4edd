#include "lib/input/packed/stamps.hpp"

#include <fmt/format.h>

#include "lib/formula/bounds.hpp"
#include "lib/input/format.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {

std::optional<TimeBase> stamps_in_use(const PackedDirectory& directory,
                                      const ReadOptions& options) {
  const LoadOptions& load = options.load;
  if (!load.sample.empty() || options.merging) {
    throw Error("a packed trace has no rows to --sample or --merge; pass that flag to convert");
  }
  const bool is_asked = !load.time.empty() || load.sort || options.needs_stamps;
  if (!directory.time_base) {
    if (is_asked) throw Error("the packed trace has no stamps; make it again with --time");
    return std::nullopt;
  }
  TimeBase base = *directory.time_base;
  const std::string& column = directory.origin.time_column;
  if (column.empty()) {
    refuse_time_column(options, "this packed trace");
    if (base.bare == TimeBase::Bare::Rows && !is_asked && !options.keeps_stamps)
      return std::nullopt;
  } else if (load.time.empty() && !is_asked) {
    return std::nullopt;
  } else if (!equal_ignoring_case(to_utf8(load.time), column)) {
    throw Error(fmt::format(
        "the packed trace has its stamps from the column {}; name that with --time", cite(column)));
  }
  if (load.time_unit != TimeUnit::None && load.time_unit != base.unit) {
    if (base.unit != TimeUnit::None) {
      throw Error(fmt::format("the stamps were packed in {}, not in the --time-unit {}",
                              symbol(base.unit), symbol(load.time_unit)));
    }
    base.unit = load.time_unit;
  }
  return base;
}

void attach_stamps(const std::shared_ptr<const std::int64_t>& ticks, const TimeBase& base,
                   const ReadOptions& options, Recording& recording) {
  try {
    recording.set_stamps(ticks, base);
  } catch (const Error& error) {
    fail_damaged(error.what());
  }
  if (!options.keep.has_places()) return;
  recording.places.time_unit = unit_after_stamps(base, recording.origin.stamp_kind);
  for (const std::int64_t tick : std::span(ticks.get(), recording.trace.length())) {
    recording.places.times.push_back(
        spell_stamp({tick, base.decimals}, recording.origin.stamp_kind));
  }
}

}  // namespace ltlpath
