#include "lib/input/vcd/vcd_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <functional>
#include <utility>

#include "lib/columns/selection.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

VcdSignal declared(const std::vector<std::string>& parts, const std::string& scope,
                   const VcdWords& words) {
  if (parts.size() < 4) words.fail("$var needs a type, a size, a code and a name");
  VcdSignal signal{.name = scope, .code = parts[2]};
  const std::string& size = parts[1];
  const auto [end, error] = std::from_chars(size.data(), size.data() + size.size(), signal.width);
  if (error != std::errc{} || end != size.data() + size.size()) {
    words.fail(cite(size) + " is not the size of a variable");
  }
  std::string reference = parts[3];
  for (std::size_t i = 4; i < parts.size(); ++i) {
    reference += parts[i].starts_with('[') ? parts[i] : " " + parts[i];
  }
  const std::size_t range = reference.rfind('[');
  if (range != std::string::npos && reference.find(':', range) != std::string::npos) {
    reference.erase(range);
  }
  signal.name += to_utf8(reference);
  const std::string& type = parts[0];
  signal.is_signed = type == "integer" || type == "int" || type == "shortint" ||
                     type == "longint" || type == "byte";
  signal.is_event = type == "event";
  signal.is_bit = signal.width == 1 && !type.starts_with("real") && type != "string";
  return signal;
}

}  // namespace

bool VcdWords::refill() {
  buffer_.erase(0, std::exchange(position_, 0));
  const std::size_t kept = buffer_.size();
  if (kept > limits::kLineBytes)
    fail("a word passes the limit of " + format_bytes(limits::kLineBytes));
  buffer_.resize(kept + options_.chunk_bytes);
  buffer_.resize(kept + source_.read(buffer_.data() + kept, options_.chunk_bytes));
  if (options_.progress) options_.progress(source_.offset(), source_.file_size());
  return buffer_.size() > kept;
}

std::string_view VcdWords::next() {
  for (; (position_ < buffer_.size() || refill()) && is_space(buffer_[position_]); ++position_) {
    if (buffer_[position_] == '\n') ++line_;
  }
  std::size_t size = 0;
  while ((position_ + size < buffer_.size() || refill()) && !is_space(buffer_[position_ + size])) {
    ++size;
  }
  return std::string_view(buffer_).substr(std::exchange(position_, position_ + size), size);
}

std::vector<std::string> VcdWords::until_end() {
  const std::size_t start = line_;
  std::vector<std::string> words;
  for (std::string_view word = next(); word != "$end"; word = next()) {
    if (word.empty() || words.size() == limits::kColumns) {
      throw Error(fmt::format("line {}: this command has no $end", start));
    }
    words.emplace_back(word);
  }
  return words;
}

void VcdWords::fail(std::string_view cause) const {
  throw Error(fmt::format("line {}: {}", line_, cause));
}

VcdHeader VcdHeader::read(VcdWords& words) {
  constexpr std::size_t kLongestScope = 4096;
  VcdHeader header;
  std::string scope;
  std::vector<std::size_t> outer_sizes;
  while (true) {
    const std::string command(words.next());
    if (command.empty()) words.fail("the file ends before $enddefinitions");
    if (!command.starts_with('$')) words.fail("expected a declaration, found " + cite(command));
    const std::vector<std::string> parts = words.until_end();
    if (command == "$enddefinitions") return header;
    if (command == "$scope") {
      outer_sizes.push_back(scope.size());
      if (parts.size() > 1) scope += to_utf8(parts[1]) + ".";
      if (scope.size() > kLongestScope) words.fail("the scope's name passes the limit of 4 KiB");
    } else if (command == "$upscope") {
      if (outer_sizes.empty()) words.fail("$upscope closes no scope");
      scope.resize(outer_sizes.back());
      outer_sizes.pop_back();
    } else if (command == "$var") {
      header.signals.push_back(declared(parts, scope, words));
    } else if (command == "$timescale") {
      for (const std::string& part : parts) header.timescale += part;
    }
  }
}

const VcdSignal& VcdHeader::find(const std::string& name) const {
  const auto tail = [&](std::string_view full) {
    const bool at_dot = full.size() > name.size() && full[full.size() - name.size() - 1] == '.';
    return at_dot ? full.substr(full.size() - name.size()) : full;
  };
  const std::vector<std::function<bool(const std::string&)>> strictest_first{
      [&](const std::string& full) { return full == name; },
      [&](const std::string& full) { return tail(full) == name; },
      [&](const std::string& full) { return equal_ignoring_case(tail(full), name); }};
  for (const auto& fits : strictest_first) {
    const VcdSignal* found = nullptr;
    for (const VcdSignal& signal : signals) {
      if (!fits(signal.name)) continue;
      if (found != nullptr && found->code != signal.code) {
        throw Error(fmt::format("{} is ambiguous: it could be {} or {}", cite(name),
                                cite(found->name), cite(signal.name)));
      }
      if (found == nullptr) found = &signal;
    }
    if (found != nullptr) return *found;
  }
  std::vector<std::string> names;
  names.reserve(signals.size());
  for (const VcdSignal& signal : signals) names.push_back(signal.name);
  throw Error(unknown_column(name, names));
}

}  // namespace ltlpath
