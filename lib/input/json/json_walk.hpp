#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "lib/columns/cells.hpp"

namespace ltlpath {

/// A value somewhere in a line's object.
struct JsonValue {
  const std::string& path;  ///< Keys and array indices, joined by dots.
  std::string_view token;   ///< As it stands in the line; of an object or array, the bracket.
  /// A string's text or another scalar's token. Missing for null, objects and arrays.
  Cell cell;
  /// If it is inside an array: how many elements of arrays the line has had so far. Otherwise 0.
  std::size_t element;

  [[nodiscard]] bool is_container() const { return token == "{" || token == "["; }
};

/// Visits the values of one JSON object with simdjson. Scalars are not validated here, so NaN or
/// a huge number under an unused key does no harm.
class JsonWalker {
 public:
  JsonWalker();
  JsonWalker(const JsonWalker&) = delete;
  JsonWalker& operator=(const JsonWalker&) = delete;
  ~JsonWalker();

  /// `line` needs kChunkPadding. Cells last until the next call. Throws RowFault.
  void walk(std::string_view line, const std::function<void(const JsonValue&)>& visit);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace ltlpath
