#include "ltlpath/trace.hpp"

#include <fmt/format.h>

#include "lib/columns/names.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {

Trace::Trace(std::size_t length) : length_(length) {
  if (length == 0) throw Error("a trace needs at least one position");
}

void Trace::add(Atom atom, Bits values) {
  if (values.size() != length_) {
    throw Error(fmt::format("{} has {} values, but the trace has {} positions",
                            cite(to_string(atom)), values.size(), length_));
  }
  if (columns_.contains(atom)) throw Error(cite(to_string(atom)) + " is in the trace already");
  columns_.emplace(std::move(atom), std::move(values));
}

void Trace::set_stamps(Stamps stamps) {
  if (stamps.ticks().size() != length_) {
    throw Error(
        fmt::format("there are {} stamps for {} positions", stamps.ticks().size(), length_));
  }
  stamps_ = std::move(stamps);
}

const Bits& Trace::values(const Atom& atom) const {
  if (const auto found = columns_.find(atom); found != columns_.end()) return found->second;
  std::vector<std::string> names;
  for (const auto& [known, bits] : columns_) names.push_back(to_string(known));
  throw Error(unknown_column(to_string(atom), names));
}

}  // namespace ltlpath
