// The kinds of values that flags take, with errors in the project's own words.
#pragma once

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "lib/support/choices.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath::cli {

using Text = const std::string&;

inline CLI::Option* add_parsed(CLI::App& app, Text flag, Text type, Text help,
                               const std::function<void(Text)>& parse) {
  return app.add_option_function<std::string>(flag, parse, help)->type_name(type);
}

/// `names` are in the order of the enumerators.
template <class Enum, class Target>
void add_choice(CLI::App& app, Text flag, Target& target, const std::vector<std::string>& names,
                Text help) {
  std::string type;
  for (Text name : names) type += (type.empty() ? "" : "|") + name;
  add_parsed(app, flag, type, help, [=, &target](Text value) {
    target = static_cast<Enum>(index_of_choice(flag, value, names));
  });
}

/// CLI11 would wrap a negative number around, and read 010 as octal.
template <class Whole>
void add_whole(CLI::App& app, Text flag, Whole& target, std::uint64_t least, std::uint64_t most,
               Text help) {
  add_parsed(app, flag, "N", target == 0 ? help : fmt::format("{}; default: {}", help, target),
             [=, &target](Text text) {
               std::uint64_t value = 0;
               const auto [end, error] =
                   std::from_chars(text.data(), text.data() + text.size(), value);
               if (error != std::errc{} || end != text.data() + text.size() || value < least ||
                   value > most) {
                 throw Error(fmt::format("{}: {} is not a whole number from {} to {}", flag,
                                         cite(text), least, most));
               }
               target = static_cast<Whole>(value);
             });
}

}  // namespace ltlpath::cli
