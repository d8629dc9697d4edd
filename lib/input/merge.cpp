// Finds the file that each name of a formula is in, and reads from each file only its own.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "lib/columns/time/arrangement.hpp"
#include "lib/input/read.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

struct Home {
  std::size_t file;
  std::string column;
};

std::string prefix_of(const std::string& path) {
  const std::string name = std::filesystem::path(path).filename();
  return to_utf8(name.substr(0, name.find('.')) + '.');
}

/// By name. A whole name counts before one that starts with a file's stem.
std::vector<Home> find_homes(const Selection& selection, std::span<const std::string> paths,
                             const ReadOptions& options) {
  const std::vector<std::string>& names = selection.names;
  std::vector<std::array<std::vector<Home>, 2>> candidates(names.size());
  std::vector<std::string> all_columns;
  for (std::size_t file = 0; file < paths.size(); ++file) {
    const std::string prefix = prefix_of(paths[file]);
    std::vector<std::string> wanted = names;
    for (const std::string& name : names)
      wanted.push_back(name.substr(name.starts_with(prefix) ? prefix.size() : 0));
    const Catalog catalog = read_catalog(paths[file], wanted, options);
    const std::vector<std::vector<std::size_t>> fits = catalog.match(wanted);
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (!fits[i].empty())
        candidates[i % names.size()][i / names.size()].push_back({file, wanted[i]});
    }
    all_columns.insert(all_columns.end(), catalog.names.begin(), catalog.names.end());
  }
  std::vector<Home> homes;
  for (const auto& [whole, prefixed] : candidates) {
    const std::string& name = names[homes.size()];
    const std::vector<Home>& found = whole.empty() ? prefixed : whole;
    if (found.empty())
      throw Error("among the merged files, " + unknown_column(name, all_columns, &selection));
    if (found.size() > 1 && name != options.group_by) {
      const std::string& first = paths[found[0].file];
      const std::string& second = paths[found[1].file];
      throw Error(fmt::format("both {} and {} have the column {}; {}", printable(first),
                              printable(second), cite(found[0].column),
                              prefix_of(first) == prefix_of(second)
                                  ? "rename a file, so that STEM.column can pick one"
                                  : "pick one, as in " + cite(prefix_of(first) + found[0].column)));
    }
    homes.push_back(found[0]);
  }
  return homes;
}

/// An atom that makes a reader give the column this type.
Atom reading(const std::string& column, Use use) {
  if (use == Use::Boolean) return {column};
  if (use == Use::Number) return {column, Atom::Relation::Less, Atom::Kind::Number, "0"};
  return {column, Atom::Relation::Equal, use == Use::Text ? Atom::Kind::Text : Atom::Kind::Column,
          column};
}

std::size_t field_of(const Selection& selection, const std::string& column, Use use) {
  const auto is_it = [&](const Selection::Field& field) {
    return field.type.use == use && selection.names[field.name] == column;
  };
  return std::ranges::find_if(selection.fields, is_it) - selection.fields.begin();
}

}  // namespace

Recording read_merged(std::span<const std::string> paths, std::span<const Atom> atoms,
                      const ReadOptions& options) {
  if (paths.empty()) throw Error("there is no file to merge");
  if (options.all_booleans)
    throw Error("--merge packs only the atoms of formulas; give some with -f or -F");
  if (options.load.missing == Missing::False)
    throw Error("--merge holds values, so it does not go with --missing false");
  if (!options.load.sample.empty()) parse_period(options.load.sample);
  const Selection selection(atoms, Missing::Wait, options.group_by);
  const std::vector<Home> homes = find_homes(selection, paths, options);
  Arrangement plan{selection,   std::vector<RowTable>(paths.size()), {}, true, options.load.sample,
                   options.keep};

  std::vector<std::string> notes;
  for (std::size_t file = 0; file < paths.size(); ++file) {
    std::vector<Atom> own;
    for (const Selection::Field& field : selection.fields) {
      if (homes[field.name].file == file)
        own.push_back(reading(homes[field.name].column, field.type.use));
    }
    ReadOptions collecting = options;
    collecting.load.missing = Missing::Wait;
    collecting.keep.table = &plan.tables[file];
    collecting.merging = true;
    for (const std::string& note : read_trace(paths[file], own, collecting).notes) {
      notes.push_back(fmt::format("{}: {}", display_name(paths[file]), note));
    }
  }
  for (const Selection::Field& field : selection.fields) {
    const Home& home = homes[field.name];
    plan.sources.push_back({home.file, field_of(plan.tables[home.file].selection.value(),
                                                home.column, field.type.use)});
  }
  Recording recording = arrange(plan);
  recording.notes.insert(recording.notes.end(), notes.begin(), notes.end());
  recording.origin.time_column = options.load.time;
  recording.origin.group_column = options.group_by;
  return recording;
}

Trace load_merged(std::span<const std::string> paths, const Formula& formula,
                  const LoadOptions& options) {
  return read_merged(paths, formula.atoms(), {.load = options}).trace;
}

}  // namespace ltlpath
