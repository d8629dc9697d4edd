#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace ltlpath {

/// Splits one CSV record: RFC 4180, plus spaces around cells and stray quotes inside them. A space
/// as the separator stands for any run of them.
class CsvRecord {
 public:
  /// Reads the record that starts `text`. False if a quote is still open where the text ends.
  /// Throws RowFault.
  bool split(std::string_view text, char separator);

  /// Without quotes and outer spaces. They last until the next split().
  [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  [[nodiscard]] std::size_t lines() const { return lines_; }
  [[nodiscard]] bool has_only_empty_cells() const;

 private:
  bool read_quoted(std::string_view text, char separator);

  std::vector<std::string_view> cells_;
  std::deque<std::string> unquoted_;
  std::size_t bytes_ = 0;
  std::size_t lines_ = 0;
};

}  // namespace ltlpath
