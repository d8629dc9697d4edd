#include "lib/input/packed/directory.hpp"

#include <fmt/format.h>
#include <isa-l/crc.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "lib/formula/operators.hpp"
#include "lib/support/limits.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kAlignment = 64;
constexpr std::uint32_t kHasScopes = 1;
constexpr std::uint32_t kMissingIsFalse = 2;
constexpr std::uint32_t kHasStamps = 4;
constexpr std::uint32_t kHasGroups = 8;

struct Header {
  std::array<char, 8> magic;
  std::uint32_t version;
  std::uint32_t checksum;  // of the directory and the fields below
  std::uint64_t length;
  std::uint32_t columns;
  std::uint32_t directory_bytes;
};
static_assert(sizeof(Header) == 32);

template <class T>
std::string_view bytes_of(const T& item) {
  return {reinterpret_cast<const char*>(&item), sizeof item};
}

std::uint32_t checksum(const Header& header, std::string_view directory) {
  std::uint32_t sum = 0;
  for (const std::string_view part :
       {bytes_of(header).substr(offsetof(Header, length)), directory}) {
    sum = crc32_gzip_refl(sum, reinterpret_cast<const unsigned char*>(part.data()), part.size());
  }
  return sum;
}

std::string_view take_bytes(std::string_view& rest, std::size_t size) {
  if (size > rest.size()) fail_damaged("its directory is wrong");
  return std::exchange(rest, rest.substr(size)).substr(0, size);
}

std::uint32_t take_word(std::string_view& rest) {
  std::uint32_t word = 0;
  std::memcpy(&word, take_bytes(rest, sizeof word).data(), sizeof word);
  return word;
}

std::string_view take_text(std::string_view& rest) { return take_bytes(rest, take_word(rest)); }

void put_word(std::size_t word, std::string& bytes) {
  bytes += bytes_of(static_cast<std::uint32_t>(word));
}

void put_text(std::string_view text, std::string& bytes) {
  put_word(text.size(), bytes);
  bytes += text;
}

template <class Enum>
Enum take_choice(std::string_view& rest, Enum last) {
  const std::uint32_t word = take_word(rest);
  if (word > static_cast<std::uint32_t>(last)) fail_damaged("its directory is wrong");
  return static_cast<Enum>(word);
}

void take_stamps(std::string_view& rest, PackedDirectory& directory) {
  TimeBase& base = directory.time_base.emplace();
  base.decimals = static_cast<std::int32_t>(take_word(rest));
  if (base.decimals < -kMostDecimals || base.decimals > kMostDecimals)
    fail_damaged("its directory is wrong");
  base.unit = take_choice(rest, TimeUnit::Days);
  base.bare = take_choice(rest, TimeBase::Bare::Refused);
  directory.origin.stamp_kind = take_choice(rest, StampKind::ZonedDate);
  directory.has_steps_of_one = take_choice(rest, true);
  directory.origin.time_column = take_text(rest);
}

void take_groups(std::string_view& rest, PackedDirectory& directory) {
  directory.origin.group_column = take_text(rest);
  Groups& groups = directory.groups;
  groups.starts.push_back(0);
  for (std::uint32_t count = take_word(rest); count > 0; --count) {
    groups.keys.push_back(take_text(rest));
    const std::uint64_t low = take_word(rest);
    const std::uint64_t end = low | std::uint64_t{take_word(rest)} << 32U;
    if (end <= groups.starts.back()) fail_damaged("its directory is wrong");
    groups.starts.push_back(end);
  }
  if (groups.starts.back() != directory.length) fail_damaged("its directory is wrong");
}

void put_groups(const PackedDirectory& directory, std::string& bytes) {
  const Groups& groups = directory.groups;
  put_text(directory.origin.group_column, bytes);
  put_word(groups.size(), bytes);
  for (std::size_t i = 0; i < groups.size(); ++i) {
    put_text(groups.keys[i], bytes);
    bytes += bytes_of(std::uint64_t{groups.starts[i + 1]});
  }
}

void take_origin(std::string_view& rest, PackedDirectory& directory) {
  const std::uint32_t flags = take_word(rest);
  if ((flags & ~(kHasScopes | kMissingIsFalse | kHasStamps | kHasGroups)) != 0) {
    throw Error("the packed trace holds something that only a later release reads");
  }
  Origin& origin =
      directory.origin = {.catalog = {.names = {}, .has_scopes = (flags & kHasScopes) != 0},
                          .missing_is_false = (flags & kMissingIsFalse) != 0};
  for (std::uint32_t count = take_word(rest); count > 0; --count) {
    origin.catalog.identities.push_back(take_word(rest));
    origin.catalog.names.emplace_back(take_text(rest));
  }
  if ((flags & kHasStamps) != 0) take_stamps(rest, directory);
  if ((flags & kHasGroups) != 0) take_groups(rest, directory);
}

}  // namespace

void fail_truncated() { throw Error("the packed trace is truncated"); }

void fail_damaged(std::string_view what) {
  throw Error(fmt::format("the packed trace is damaged: {}", what));
}

PackedDirectory PackedDirectory::read(Source& source) {
  if (!kPackedMagic.starts_with(source.peek(kPackedMagic.size())))
    fail_damaged("its header is wrong");
  Header header{};
  if (source.read(reinterpret_cast<char*>(&header), sizeof header) < sizeof header)
    fail_truncated();
  if (header.version == 0 || header.version > kVersion) {
    throw Error(
        fmt::format("the packed trace has format version {}; this release reads versions 1 to {}",
                    header.version, kVersion));
  }
  if (header.directory_bytes > limits::kSpecificationBytes) fail_damaged("its header is wrong");
  std::string bytes(header.directory_bytes, '\0');
  if (source.read(bytes.data(), bytes.size()) < bytes.size()) fail_truncated();
  if (checksum(header, bytes) != header.checksum || header.length == 0 ||
      header.length > limits::kPositions || source.offset() % kAlignment != 0) {
    fail_damaged("its header is wrong");
  }

  PackedDirectory directory{.version = header.version, .length = header.length};
  std::string_view rest = bytes;
  while (directory.atoms.size() < header.columns) {
    const std::string_view text = take_text(rest);
    const Formula name = text.empty() ? Formula() : parse_formula(text);
    if (name.nodes().size() != 1 || name.atoms().empty()) fail_damaged("its directory is wrong");
    directory.atoms.push_back(name.atoms()[0]);
  }
  if (header.version > 1) take_origin(rest, directory);
  if (rest.find_first_not_of('\0') != std::string_view::npos)
    fail_damaged("its directory is wrong");
  return directory;
}

std::string PackedDirectory::bytes() const {
  std::string directory;
  for (const Atom& atom : atoms) put_text(to_string(atom), directory);
  const Catalog& catalog = origin.catalog;
  put_word((catalog.has_scopes ? kHasScopes : 0) | (origin.missing_is_false ? kMissingIsFalse : 0) |
               (time_base ? kHasStamps : 0) | (groups.empty() ? 0 : kHasGroups),
           directory);
  put_word(catalog.names.size(), directory);
  for (std::size_t i = 0; i < catalog.names.size(); ++i) {
    put_word(catalog.identity(i), directory);
    put_text(catalog.names[i], directory);
  }
  if (time_base) {
    for (const int word :
         {time_base->decimals, static_cast<int>(time_base->unit), static_cast<int>(time_base->bare),
          static_cast<int>(origin.stamp_kind), has_steps_of_one ? 1 : 0}) {
      put_word(word, directory);
    }
    put_text(origin.time_column, directory);
  }
  if (!groups.empty()) put_groups(*this, directory);
  while ((sizeof(Header) + directory.size()) % kAlignment != 0) directory += '\0';
  if (directory.size() > limits::kSpecificationBytes)
    throw Error("the names are too long for a packed trace");

  Header header{.magic = {},
                .version = kVersion,
                .checksum = 0,
                .length = length,
                .columns = static_cast<std::uint32_t>(atoms.size()),
                .directory_bytes = static_cast<std::uint32_t>(directory.size())};
  std::ranges::copy(kPackedMagic, header.magic.begin());
  header.checksum = checksum(header, directory);
  return std::string(bytes_of(header)) + directory;
}

}  // namespace ltlpath
