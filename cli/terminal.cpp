#include "cli/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>

#include "lib/support/files.hpp"
#include "lib/support/text.hpp"

namespace ltlpath::cli {
namespace {

constexpr std::string_view kClearLine = "\r\x1b[K";

void write_error(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

/// stdio drops what it has failed to write, so a later flush succeeds. This keeps the cause.
int flush_keeping_failure() {
  static int failure = 0;
  if ((std::fflush(stdout) != 0 || std::ferror(stdout) != 0) && failure == 0)
    failure = errno != 0 ? errno : EIO;
  return failure;
}

}  // namespace

void print(std::string_view text) {
  if (text.empty()) return;
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size())
    throw_file_error("write", "standard output");
}

void flush_output() {
  errno = flush_keeping_failure();
  if (errno != 0) throw_file_error("write", "standard output");
}

void tell(std::string_view label, std::string_view message) {
  flush_keeping_failure();
  std::string text = fmt::format("{}: ", label);
  for (std::size_t end = 0; end != std::string_view::npos; message.remove_prefix(end + 1)) {
    end = message.find('\n');
    text += printable(message.substr(0, end)) + "\n";
  }
  write_error(text);
}

std::string current_failure() {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return "out of memory";
  } catch (const std::exception& error) {
    return error.what();
  }
}

std::string coloured(std::string_view text, Verdict verdict) {
  static const bool kEnabled = isatty(STDOUT_FILENO) != 0 && std::getenv("NO_COLOR") == nullptr;
  return kEnabled ? fmt::format("\x1b[{}m{}\x1b[0m", 31 + static_cast<int>(verdict), text)
                  : std::string(text);
}

std::string format_table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], display_width(row[i]));
  }
  std::string table;
  for (const auto& row : rows) {
    table += fmt::format("{:<{}}", row[0], widths[0]);
    for (std::size_t i = 1; i < row.size(); ++i)
      table += fmt::format("  {:>{}}", row[i], widths[i]);
    table += '\n';
  }
  return table;
}

std::string format_seconds(double seconds) {
  if (seconds < 1e-3) return fmt::format("{:.1f} us", seconds * 1e6);
  return seconds < 1 ? fmt::format("{:.2f} ms", seconds * 1e3) : fmt::format("{:.2f} s", seconds);
}

ProgressBar::~ProgressBar() {
  if (drawn_) write_error(kClearLine);
}

bool ProgressBar::is_visible() { return isatty(STDERR_FILENO) != 0; }

void ProgressBar::update(std::uint64_t done, std::uint64_t total, std::string_view detail) {
  constexpr std::size_t kWidth = 30;
  if (watch_.seconds() < next_draw_ || !is_visible()) return;
  next_draw_ = watch_.seconds() + 0.1;
  drawn_ = true;
  const std::string bar =
      total == 0 ? ""
                 : fmt::format("[{:<{}}] ",
                               std::string(kWidth * std::min(done, total) / total, '='), kWidth);
  write_error(fmt::format("{}{} {}{}", kClearLine, label_, bar, detail));
}

}  // namespace ltlpath::cli
