// How JSON shows an explanation.
#pragma once

#include "checking/account.hpp"
#include "cli/json.hpp"

namespace ltlpath::cli {

Json explanation_json(const Account& account);

/// The fields `line` and `time`, where the file has them, after a prefix.
void add_place(const Places& places, std::size_t row, Json& object, const std::string& prefix = {});
inline void add_place(const Subject& subject, std::size_t position, Json& object,
                      const std::string& prefix = {}) {
  add_place(subject.recording.places, subject.row_of(position), object, prefix);
}

}  // namespace ltlpath::cli
