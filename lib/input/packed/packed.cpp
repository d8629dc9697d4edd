#include "lib/input/packed/packed.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "lib/columns/selection.hpp"
#include "lib/support/files.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

constexpr std::string_view kMagic = "\x89LTLBIT\n";
constexpr std::uint32_t kVersion = 1;
constexpr std::size_t kAlignment = 64;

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
std::string_view bytes_of(std::span<const T> items) {
  return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

std::uint32_t checksum(const Header& header, std::string_view directory) {
  const std::string covered =
      std::string(bytes_of<Header>({&header, 1}).substr(offsetof(Header, length)))
          .append(directory);
  return static_cast<std::uint32_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(covered.data()), covered.size()));
}

[[noreturn]] void fail_truncated() { throw Error("the packed trace is truncated"); }
[[noreturn]] void fail_damaged(std::string_view what) {
  throw Error(fmt::format("the packed trace is damaged: {}", what));
}

void read_exactly(Source& source, void* into, std::size_t size) {
  if (source.read(static_cast<char*>(into), size) < size) fail_truncated();
}

std::vector<Atom> read_directory(Source& source, Header& header) {
  read_exactly(source, &header, sizeof header);
  if (header.version != kVersion) {
    throw Error(fmt::format("the packed trace has format version {}; this release reads version {}",
                            header.version, kVersion));
  }
  if (header.directory_bytes > limits::kSpecificationBytes) fail_damaged("its header is wrong");
  std::string directory(header.directory_bytes, '\0');
  read_exactly(source, directory.data(), directory.size());
  if (checksum(header, directory) != header.checksum || header.length == 0 ||
      header.length > limits::kPositions || source.offset() % kAlignment != 0) {
    fail_damaged("its header is wrong");
  }
  std::vector<Atom> atoms;
  std::string_view rest = directory;
  while (atoms.size() < header.columns) {
    std::uint32_t size = 0;
    if (rest.size() >= sizeof size) std::memcpy(&size, rest.data(), sizeof size);
    if (size == 0 || size > rest.size() - sizeof size) fail_damaged("its directory is wrong");
    const Formula name = parse_formula(rest.substr(sizeof size, size));
    if (name.nodes().size() != 1 || name.atoms().empty()) fail_damaged("its directory is wrong");
    atoms.push_back(name.atoms()[0]);
    rest.remove_prefix(sizeof size + size);
  }
  return atoms;
}

/// As in the file it was packed from, letter case and leading scopes can be left to a unique fit.
std::size_t find_column(const Atom& atom, const std::vector<Atom>& stored) {
  const auto exact = std::ranges::find(stored, atom);
  if (exact != stored.end()) return static_cast<std::size_t>(exact - stored.begin());
  std::vector<std::string> names;
  std::vector<std::size_t> fitting;
  for (Atom candidate : stored) {
    names.push_back(to_string(candidate));
    const std::string column = "." + std::exchange(candidate.column, atom.column);
    const std::size_t tail = column.size() - std::min(column.size(), atom.column.size() + 1);
    if (atom.kind == Atom::Kind::Number &&
        parse_number(candidate.operand) == parse_number(atom.operand))
      candidate.operand = atom.operand;
    if (candidate == atom && equal_ignoring_case(column.substr(tail), "." + atom.column)) {
      fitting.push_back(names.size() - 1);
    }
  }
  if (fitting.size() == 1) return fitting[0];
  const bool plain = atom.relation == Atom::Relation::None;
  throw Error(unknown_column(to_string(atom), names) +
              (plain ? "" : "\nhint: a packed trace holds the comparisons given to convert -f"));
}

std::vector<Bits> map_columns(const Source& source, const Header& header,
                              const std::vector<std::size_t>& wanted) {
  const std::size_t words = Bits::words_for(header.length);
  const std::size_t size = source.file_size();
  if (size < source.offset()) fail_truncated();
  const std::size_t data_bytes = size - source.offset();
  if (data_bytes / (8 * words) < header.columns) fail_truncated();
  if (data_bytes != 8 * words * header.columns) fail_damaged("there are bytes after its end");

  // Writable, like any Bits, but privately: the file never changes.
  void* start = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_NORESERVE,
                     source.descriptor(), 0);
  if (start == MAP_FAILED) throw Error("cannot map the file into memory");
  const std::shared_ptr<void> mapping(start, [size](void* dead) { munmap(dead, size); });
  std::uint64_t* data = static_cast<std::uint64_t*>(start) + source.offset() / 8;
  std::vector<Bits> columns;
  columns.reserve(wanted.size());
  for (const std::size_t index : wanted) {
    columns.emplace_back(std::shared_ptr<std::uint64_t>(mapping, data + index * words),
                         header.length);
  }
  return columns;
}

/// Keeps the padding bits, for the caller to check, and grows only as bytes really arrive.
std::vector<Bits> stream_columns(Source& source, const Header& header,
                                 const std::vector<std::size_t>& wanted) {
  const std::size_t words = Bits::words_for(header.length);
  std::vector<Bits> columns(wanted.size());
  std::vector<std::uint64_t> block(std::min<std::size_t>(words, 1U << 14U));
  for (std::size_t index = 0; index < header.columns; ++index) {
    for (std::size_t done = 0; done < words; done += block.size()) {
      const std::size_t count = std::min(block.size(), words - done);
      read_exactly(source, block.data(), 8 * count);
      for (std::size_t i = 0; i < wanted.size(); ++i) {
        if (wanted[i] == index) columns[i].append(block, 0, 64 * count);
      }
    }
  }
  if (!source.peek(1).empty()) fail_damaged("there are bytes after its end");
  for (Bits& column : columns) {
    const auto padded = std::make_shared<Bits>(std::move(column));
    column = Bits(std::shared_ptr<std::uint64_t>(padded, padded->words().data()), header.length);
  }
  return columns;
}

}  // namespace

bool is_packed(std::string_view head) { return head.starts_with(kMagic.substr(0, 4)); }

Recording read_packed(Source& source, std::span<const Atom> atoms, const ReadOptions& options) {
  if (!options.group_by.empty()) throw Error("a packed trace has no column to group by");
  if (!kMagic.starts_with(source.peek(kMagic.size()))) fail_damaged("its header is wrong");
  Header header{};
  const std::vector<Atom> stored = read_directory(source, header);
  if (options.all_booleans) atoms = stored;
  std::vector<std::size_t> wanted;
  for (const Atom& atom : atoms) wanted.push_back(find_column(atom, stored));

  std::vector<Bits> columns = source.file_size() > 0 ? map_columns(source, header, wanted)
                                                     : stream_columns(source, header, wanted);
  Recording recording{Trace(header.length)};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    for (std::size_t bit = header.length; bit % 512 != 0; ++bit) {
      if (columns[i][bit]) fail_damaged("a column has values after its end");
    }
    recording.trace.add(atoms[i], std::move(columns[i]));
  }
  return recording;
}

void save_packed(const Trace& trace, const std::string& path) {
  std::string directory;
  for (const auto& [atom, values] : trace.columns()) {
    const std::string name = to_string(atom);
    const auto size = static_cast<std::uint32_t>(name.size());
    directory.append(bytes_of<std::uint32_t>({&size, 1})).append(name);
  }
  while ((sizeof(Header) + directory.size()) % kAlignment != 0) directory += '\0';
  Header header{.magic = {},
                .version = kVersion,
                .checksum = 0,
                .length = trace.length(),
                .columns = static_cast<std::uint32_t>(trace.columns().size()),
                .directory_bytes = static_cast<std::uint32_t>(directory.size())};
  std::ranges::copy(kMagic, header.magic.begin());
  header.checksum = checksum(header, directory);

  AtomicFile file(path);
  file.write(bytes_of<Header>({&header, 1}));
  file.write(directory);
  for (const auto& [atom, values] : trace.columns()) file.write(bytes_of(values.words()));
  file.commit();
}

}  // namespace ltlpath
