#include "lib/columns/recording.hpp"

namespace ltlpath {

Trace Group::cut_from(const Trace& all) const {
  std::size_t length = 0;
  for (const Run& run : runs) length += run.count;
  Trace trace(length);
  for (const auto& [atom, values] : all.columns()) {
    Bits cut;
    for (const Run& run : runs) cut.append(values.words(), run.first, run.count);
    trace.add(atom, std::move(cut));
  }
  return trace;
}

std::size_t Group::row_of(std::size_t position) const {
  auto run = runs.begin();
  for (; position >= run->count; ++run) position -= run->count;
  return run->first + position;
}

}  // namespace ltlpath
