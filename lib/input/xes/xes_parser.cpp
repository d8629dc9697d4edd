#include "lib/input/xes/xes_parser.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <utility>

#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

/// Wide encodings are UTF-8 by now, whatever they declare.
const char* encoding_override(std::string_view head) {
  const std::string declaration = lowered(head.substr(0, head.find('>')));
  return declaration.find("utf") != std::string::npos ? "UTF-8" : nullptr;
}

int map_windows_1252(void* /*self*/, const char* name, XML_Encoding* encoding) {
  if (!equal_ignoring_case(name, "windows-1252") && !equal_ignoring_case(name, "cp1252"))
    return XML_STATUS_ERROR;
  for (int byte = 0; byte < 256; ++byte) {
    const std::string text = to_utf8(std::string(1, static_cast<char>(byte)));
    int code = text.size() == 1 ? byte : text[0] & (0x7F >> text.size());
    for (const char more : text.substr(1)) code = code << 6 | (more & 0x3F);
    encoding->map[byte] = code;
  }
  return XML_STATUS_OK;
}

const char* value_of(const char** attributes, std::string_view name) {
  for (; *attributes != nullptr; attributes += 2) {
    if (attributes[0] == name) return attributes[1];
  }
  return nullptr;
}

}  // namespace

template <class Step>
void XesParser::guarded(void* self, Step step) {
  XesParser& parser = *static_cast<XesParser*>(self);
  parser.unparsed_bytes_ = 0;
  try {
    if (!parser.failure_) step(parser);
  } catch (...) {
    parser.failure_ = std::current_exception();
    XML_StopParser(parser.parser_, XML_FALSE);
  }
}

XesParser::XesParser(XesListener& listener, std::string_view head)
    : listener_(listener), parser_(XML_ParserCreate(encoding_override(head))) {
  if (parser_ == nullptr) throw std::bad_alloc();
  XML_SetUserData(parser_, this);
  XML_SetUnknownEncodingHandler(parser_, map_windows_1252, nullptr);
  XML_SetElementHandler(
      parser_,
      [](void* self, const char* name, const char** attributes) {
        guarded(self, [&](XesParser& parser) { parser.open(name, attributes); });
      },
      [](void* self, const char* /*name*/) {
        guarded(self, [](XesParser& parser) { parser.close(); });
      });
  // With definitions elsewhere, Expat would drop an unknown entity from a value without a word.
  XML_SetStartDoctypeDeclHandler(parser_, [](void* self, const char* /*name*/, const char* file,
                                             const char* /*id*/, int has_definitions) {
    guarded(self, [&](XesParser& parser) {
      if (file != nullptr || has_definitions != 0)
        parser.fail("a DOCTYPE can define entities, and none are expanded; remove it");
    });
  });
}

XesParser::~XesParser() { XML_ParserFree(parser_); }

void XesParser::fail(std::string_view cause) const {
  throw Error(fmt::format("line {}: {}", XML_GetCurrentLineNumber(parser_), cause));
}

void XesParser::parse(std::string_view piece) {
  unparsed_bytes_ += piece.size();
  const XML_Status status =
      XML_Parse(parser_, piece.data(), static_cast<int>(piece.size()), piece.empty() ? 1 : 0);
  if (failure_) std::rethrow_exception(failure_);
  if (status != XML_STATUS_OK) {
    // Expat can put off a long token, so any fault may show only at the end.
    const XML_Error code = XML_GetErrorCode(parser_);
    const bool is_cut = code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN ||
                        code == XML_ERROR_PARTIAL_CHAR || code == XML_ERROR_UNCLOSED_CDATA_SECTION;
    fail(is_cut ? "the XML is cut short" : fmt::format("malformed XML: {}", XML_ErrorString(code)));
  }
  if (unparsed_bytes_ > limits::kLineBytes)
    fail("an element passes the limit of " + format_bytes(limits::kLineBytes));
}

void XesParser::open(std::string_view name, const char** attributes) {
  constexpr std::size_t kMostDepth = 1024;
  name.remove_prefix(name.rfind(':') + 1);
  if (++depth_ > kMostDepth) fail("elements nest deeper than 1,024 levels");
  if (name == "trace") {
    if (depth_ != 2) fail("a <trace> must stand directly in the <log>");
    in_trace_ = true;
    listener_.start_trace();
  } else if (name == "event") {
    if (depth_ != 3 || !in_trace_) fail("an <event> must stand directly in a <trace>");
    in_event_ = true;
    listener_.start_event(XML_GetCurrentLineNumber(parser_));
  } else if (in_trace_ && depth_ == (in_event_ ? 4 : 3)) {
    const char* key = value_of(attributes, "key");
    if (key == nullptr) fail(fmt::format("the attribute {} has no key", cite(name)));
    listener_.attribute(!in_event_, key, value_of(attributes, "value"));
  }
}

void XesParser::close() {
  --depth_;
  if (depth_ == 2) in_event_ = false;
  if (depth_ == 1 && std::exchange(in_trace_, false)) listener_.end_trace();
}

}  // namespace ltlpath
