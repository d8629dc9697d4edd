#include "lib/input/foreign.hpp"

#include <fmt/format.h>

#include <array>

#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

using namespace std::string_view_literals;

struct Foreign {
  std::string_view magic;
  std::string_view name;
  std::string_view conversion;
  std::string_view contains = {};
  std::size_t offset = 0;  // of the magic
};

constexpr std::string_view kZip = "PK\3\4";
constexpr std::string_view kSaveAsCsv = "save the sheet as CSV";
constexpr std::string_view kFromFst = "fst2vcd FILE, which comes with GTKWave, gives VCD";

// The first that fits is taken.
constexpr auto kBinary = std::to_array<Foreign>({
    {"PAR1\x15", "Parquet", "polars.read_parquet(FILE).write_csv('log.csv') converts it"},
    {"ARROW1\0"sv, "an Arrow or Feather file",
     "polars.read_ipc(FILE).write_csv('log.csv') converts it"},
    {"\x93NUMPY", "a NumPy array",
     "numpy.savetxt('log.csv', numpy.load(FILE), delimiter=',', header='x,y') converts it"},
    {kZip, "an Excel workbook (xlsx)", kSaveAsCsv, "[Content_Types].xml"},
    {kZip, "an Excel workbook (xlsx)", kSaveAsCsv, "xl/"},
    {kZip, "an Excel workbook (xlsx)", kSaveAsCsv, "docProps/"},
    {kZip, "an OpenDocument spreadsheet (ods)", kSaveAsCsv, "opendocument.spreadsheet"},
    {kZip, "a NumPy archive (npz)",
     "pandas.DataFrame(dict(numpy.load(FILE))).to_csv('log.csv') converts it", ".npy"},
    {kZip, "a ZIP archive", "unzip it, or if it is an xlsx workbook, save the sheet as CSV"},
    {"\xD0\xCF\x11\xE0", "an Excel workbook (xls)", kSaveAsCsv},
    {"\0\0\0\0\0\0\0\x01\x49"sv, "an FST waveform", kFromFst},
    {"\xFE\0\0\0"sv, "an FST waveform", kFromFst},
    {"GHDLwave\n", "a GHW waveform", "run the simulation with --vcd=FILE in place of --wave"},
    {"\x89HDF\r\n", "HDF5", "pandas.read_hdf(FILE).to_csv('log.csv') converts a table"},
    {"MATLAB ", "a MATLAB file", "writetable gives CSV", "MAT-file"},
    {"MDF     ", "an ASAM MDF measurement", "asammdf exports CSV"},
    {"SQLite format 3\0"sv, "an SQLite database",
     "sqlite3 -csv -header FILE 'select ...' gives CSV"},
    {"BZh", "compressed with bzip2", "pipe it through bzcat", "1AY&SY"},
    {"\x04\x22\x4D\x18", "compressed with LZ4", "pipe it through lz4cat"},
    {"7z\xBC\xAF", "a 7-Zip archive", "unpack it first"},
    {"ustar\0"sv, "a tar archive", "unpack it first", {}, 257},
    {"ustar  \0"sv, "a tar archive", "unpack it first", {}, 257},
});

[[noreturn]] void refuse(std::string_view name, std::string_view conversion) {
  throw Error(fmt::format("this is {}, which ltlpath does not read; {}", name, conversion));
}

}  // namespace

void refuse_foreign_binary(std::string_view head) {
  for (const Foreign& format : kBinary) {
    if (format.offset < head.size() && head.substr(format.offset).starts_with(format.magic) &&
        head.find(format.contains) != std::string_view::npos) {
      refuse(format.name, format.conversion);
    }
  }
}

void refuse_foreign_text(std::string_view head) {
  head = without_leading_space(head);
  // A header such as <DATE>,<OPEN> has neither an attribute nor a closing tag.
  const auto has = [&](std::string_view part) { return head.find(part) != std::string_view::npos; };
  if (head.starts_with("<?xml") ||
      (head.starts_with('<') && (has("</") || has("/>") || has("xmlns")))) {
    refuse("XML other than XES", "pandas.read_xml(FILE).to_csv('log.csv') converts a flat one");
  }
  if (first_line(head).find('\0') != std::string_view::npos) {
    throw Error("this is binary data, not CSV, JSON, VCD or a packed trace");
  }
}

}  // namespace ltlpath
