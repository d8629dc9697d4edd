#include "lib/input/json/json_walk.hpp"

#include <simdjson.h>

#include "lib/input/lines.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {

namespace json = simdjson::ondemand;
static_assert(kChunkPadding >= simdjson::SIMDJSON_PADDING);

class JsonWalker::State {
 public:
  void walk(std::string_view line, const std::function<void(const JsonValue&)>& visit) {
    if (!line.starts_with('{')) throw RowFault{"expected a JSON object, found " + cite(line)};
    if (!simdjson::validate_utf8(line)) {
      recoded_ = to_utf8(line) + std::string(kChunkPadding, ' ');
      line = std::string_view(recoded_).substr(0, recoded_.size() - kChunkPadding);
    }
    visit_ = &visit;
    path_.clear();
    elements_ = open_arrays_ = 0;
    try {
      json::document document = parser_.iterate(line, line.size() + kChunkPadding);
      walk_object(document.get_object(), 1);
      if (document.current_location().error() == simdjson::SUCCESS) {
        throw RowFault{"there is more text after the JSON object"};
      }
    } catch (const simdjson::simdjson_error& error) {
      throw RowFault{std::string("the line is not one whole JSON object: ") + error.what()};
    }
  }

 private:
  void walk_object(json::object object, std::size_t depth) {
    // On a bare field, unescaped_key() needs an argument in some versions and takes none in others.
    for (simdjson::simdjson_result<json::field> field : object) {
      const std::string_view key = field.unescaped_key();
      walk_value(key, field.value().value(), depth);
    }
  }

  void walk_value(std::string_view key, json::value value, std::size_t depth) {
    const std::size_t outer = path_.size();
    if (depth > 1) path_ += '.';
    is_ascii(key) ? path_ += key : path_ += to_utf8(key);
    const std::string_view token = trim(value.raw_json_token());
    if (token.empty() || token.find_first_of(",:]}") == 0) throw RowFault{"a JSON value is absent"};
    JsonValue found{path_, token, token, open_arrays_ > 0 ? elements_ : 0};
    // A string that does not unescape, such as half an emoji, stays as it is written.
    if (std::string_view text;
        token.starts_with('"') && value.get_string().get(text) == simdjson::SUCCESS)
      found.cell = text;
    if (token == "null" || found.is_container()) found.cell = {};
    (*visit_)(found);
    if (depth < limits::kJsonDepth && token == "{") walk_object(value.get_object(), depth + 1);
    if (depth < limits::kJsonDepth && token == "[") {
      std::size_t index = 0;
      ++open_arrays_;
      for (json::value element : value.get_array()) {
        ++elements_;
        walk_value(std::to_string(index++), element, depth + 1);
      }
      --open_arrays_;
    }
    path_.resize(outer);
  }

  json::parser parser_;
  std::string recoded_;
  std::string path_;
  std::size_t elements_ = 0;
  std::size_t open_arrays_ = 0;
  const std::function<void(const JsonValue&)>* visit_ = nullptr;
};

JsonWalker::JsonWalker() : state_(std::make_unique<State>()) {}
JsonWalker::~JsonWalker() = default;

void JsonWalker::walk(std::string_view line, const std::function<void(const JsonValue&)>& visit) {
  state_->walk(line, visit);
}

}  // namespace ltlpath
