// From the names in a formula to the columns of a file, the same way in every format.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "lib/columns/selection.hpp"

namespace ltlpath {

/// The names that a file has.
struct Catalog {
  std::vector<std::string> names;
  /// By name, if there are aliases: names with one identity are one column.
  std::vector<std::uint32_t> identities = {};
  /// As in a waveform: whatever follows a dot of a name also stands for it.
  bool has_scopes = false;

  /// For each wanted name, the indices of the names that fit it best: none, one, or two that are
  /// different columns. A whole name is better than a suffix, and that than another letter case.
  /// The time is linear in both lists.
  [[nodiscard]] std::vector<std::vector<std::size_t>> match(
      std::span<const std::string> wanted) const;
  /// Throws Error unless exactly one column fits each.
  [[nodiscard]] std::vector<std::size_t> resolve(std::span<const std::string> wanted,
                                                 const Selection* selection = nullptr) const;
  [[nodiscard]] std::vector<std::size_t> resolve(const Selection& selection) const {
    return resolve(selection.names, &selection);
  }

  /// Only the names that a name for one of the `used` could be confused with, and their aliases.
  [[nodiscard]] Catalog around(std::span<const std::string> used) const;

  [[nodiscard]] std::uint32_t identity(std::size_t index) const {
    return identities.empty() ? static_cast<std::uint32_t>(index) : identities[index];
  }
};

/// The message for a name that `names` lacks. The selection that asks for it can give a hint.
std::string unknown_column(std::string_view name, std::span<const std::string> names,
                           const Selection* selection = nullptr);

/// Sorts columns into Boolean ones and others by a sample of their cells.
class BooleanColumns {
 public:
  void observe(const std::string& column, std::string_view cell);
  [[nodiscard]] std::vector<Atom> atoms() const;
  /// Names the others, if there are any besides the stamps.
  void add_note(std::vector<std::string>& notes, std::string_view time_column = {}) const;

 private:
  std::map<std::string, bool> is_boolean_;
};

}  // namespace ltlpath
