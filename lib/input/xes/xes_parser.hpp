// The traces and events of an XES log, from XML that comes in pieces.
#pragma once

#include <exception>
#include <memory>
#include <string>
#include <string_view>

struct XML_ParserStruct;

namespace ltlpath {

class XesListener {
 public:
  virtual ~XesListener() = default;

  virtual void start_trace() = 0;
  virtual void start_event(std::size_t line) = 0;
  /// `value` is null for a list or a container. Attributes of attributes are left out.
  virtual void attribute(bool of_trace, std::string_view key, const char* value) = 0;
  virtual void end_trace() = 0;
};

class XesParser {
 public:
  /// `head` is the start of the text, which may declare an encoding.
  XesParser(XesListener& listener, std::string_view head);
  XesParser(const XesParser&) = delete;
  XesParser& operator=(const XesParser&) = delete;
  ~XesParser();

  /// An empty piece ends the document. Throws Error, with the line, for what is malformed.
  void parse(std::string_view piece);
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  template <class Step>
  static void guarded(void* self, Step step);
  void open(std::string_view name, const char** attributes);
  void close();

  XesListener& listener_;
  XML_ParserStruct* parser_;
  std::exception_ptr failure_;  // It must not pass through Expat.
  std::size_t depth_ = 0;
  std::size_t unparsed_bytes_ = 0;
  bool in_trace_ = false;
  bool in_event_ = false;
};

}  // namespace ltlpath
