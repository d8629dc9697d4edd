#include <fmt/format.h>

#include <filesystem>

#include "generators/random.hpp"
#include "lib/simd/targets.hpp"
#include "lib/support/files.hpp"
#include "lib/support/limits.hpp"
#include "tests/unit/reading.hpp"

namespace ltlpath::test {
namespace {

using namespace std::string_literals;
using Pairs = std::vector<std::pair<std::string, std::string>>;

std::string utf16(const std::string& text, bool big_endian) {
  std::string result;
  for (const char c : text) result += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return result;
}

TEST(Csv, ReadsFilesAsPeopleSaveThem) {
  const std::string clean = "p,q\n1,0\n0,1\n1,1\n";
  for (const std::string& bytes : std::vector<std::string>{
           clean, "p,q\r\nTRUE,false\r\nFalse,true\r\ntrue,True", "p,q\r1,0\r0,1\r1,1\r",
           "\xEF\xBB\xBF" + clean, "\xFF\xFE" + utf16(clean, false),
           "\xFE\xFF" + utf16(clean, true), utf16(clean, false), "# p,q\n1,0\n0,1\n1,1\n",
           "# p and q, from the rig\n# p,q\n\np,q\n1,0\n# paused\n0,1\n\n1,1\n\n\n",
           "Run 7, by night\n\np,q\n1,0\n0,1\n1,1\n",
           "Run 7;;\n;;\nt;p;q\n0,5;1,0;0,0\n1,5;0,0;1,0\n2,5;1,0;1,0\n;;\n",
           "sep=;\np;q\nyes;no\nNo;Yes\nYES;yes\n", "p\tq\n1.0\t0.0\n0.0\t1.0\n1.0\t1.0\n",
           " p , q \n 1 , 0 \n0 ,1\n1, 1\n", ",P,Q\n0,1,0\n1,0,1\n2,1,1\n",
           "\"p\",n,q\n\"1\",\"a,b\",0\n0,\"two\n1,x,1\n\"\"lines\"\"\",1\n1,5\" disk,1\n",
           "p,x,x,q,\n1,,caf\xE9,0,\n0,NaN,#N/A,1,\n1,\x01,=1+1,1,\n"}) {
    EXPECT_THAT(read(bytes), testing::StartsWith("101 011")) << bytes;
  }
}

TEST(Csv, NamesThePlaceAndTheCause) {
  for (const auto& [bytes, message] :
       Pairs{{"", "the trace is empty"},
             {"p,q\n", "no rows"},
             {"p,q\n\n\n", "no rows"},
             {"1,0\n0,1\n", "expected a header"},
             {"p,q\n1\n0,1\n", "line 2: the row has 1 cell, but the header has 2 (column 2"},
             {"p,q\n1,0\n\n0,1,1\n", "line 4: the row has 3 cells"},
             {"p,q\n1,0,1\n0\n", "line 2: the row has 3 cells"},
             {"p,q\n1,0\n0,maybe\n2,0\n", "line 3, column 2 ('q'): 'maybe' is not Boolean"},
             {"p,q\n1,\x1b[2J\n", "'\\x1b[2J'"},
             {"p,q\n1,truE\n\x11,0\n", "line 3, column 1"},
             {"p,q\n1,\n", "--missing"},
             {"p,q\n1,0\n,\n0,1\n", "line 3, column 1 ('p'): the value is missing"},
             {"p,q,p\n1,0,1\n", "duplicate column: 'p' could be column 1 or column 3"},
             {"p,qq,zzzz\n1,0,1\n", "no column 'q'; the nearest are 'p', 'qq', 'zzzz'"},
             {"p,q,n\n1,0,\"open\n0,1,x\n", "line 2: a quote opens here and is never closed"},
             {"p,q,n\n1,0,\"a\n0,1,\"b\n", "line 2: a quote opens here"},
             {"t,p,q\n0,1,0\n# 1,0,1\n", "could be a comment or a row"},
             {"\x7F\2\1\0\0\0\0\0"s, "binary data"}}) {
    EXPECT_THAT(read(bytes), AllOf(HasSubstr("error: "), HasSubstr(message))) << bytes;
  }
  EXPECT_THAT(read("ab,AB\n1,0\n", "Ab"), HasSubstr("duplicate"));
  EXPECT_THAT(read("a\n1\n", "GFa"), HasSubstr("--syntax spot"));
}

TEST(Csv, TakesABlankLineOfASingleColumnForAnEmptyCellUnlessItIsLast) {
  EXPECT_EQ(read("p\n1\n0\n\n\n", "p"), "10");
  EXPECT_THAT(read("p\n1\n\n0\n", "p"), HasSubstr("--missing"));
  EXPECT_EQ(read("p\n1\n\n0\n\n", "p", with(Missing::Hold)), "110");
}

TEST(Csv, NeverTakesARowOrALaterCommentForTheHeader) {
  EXPECT_THAT(read("level,error\nERROR,disk\nINFO,0\n", "error == 'disk'"),
              testing::StartsWith("10 note"));
  EXPECT_EQ(read("# level,error\nERROR,disk\nINFO,none\n", "error == 'disk'"), "10");
  EXPECT_THAT(read("time,event\n10:00:01,request\n10:00:02,yes\n", "request"),
              HasSubstr("no column"));
  EXPECT_THAT(read("event\nrequest\nyes\n", "request"), HasSubstr("no column"));
  EXPECT_EQ(read("alarm,time\n# checked by Bob, alarm\n1,0\n", "alarm"), "1");
  EXPECT_THAT(read("Run 7\np\n1\n0\n", "p"), HasSubstr("10 note: line 1 is taken for a title"));
}

TEST(Csv, SaysWhenALineMayNotBeARow) {
  EXPECT_THAT(read("t,m\n0,a\nt,m\n1,a\n", "m == 'a'"),
              HasSubstr("line 3: this line repeats the header"));
  EXPECT_THAT(read("t,m\n0,a\n#paused, resumed\n", "m == 'a'"), HasSubstr("a comment or a row"));
  EXPECT_THAT(read("t,x\ns,m/s\n0,1\n", "x > 0"), HasSubstr("if it holds units"));
  EXPECT_EQ(read("t,x\n# s,m/s\n0,1\n#N/A,0\n", "x > 0"), "10");
}

TEST(Csv, TakesATrailingSeparatorOnOnlyTheRowsOrOnlyTheHeader) {
  EXPECT_EQ(read("t,p\n0,1,\n1,0,\n", "p"), "10");
  EXPECT_EQ(read("t,p,\n0,1\n1,0\n", "p"), "10");
}

TEST(Csv, TakesNaForMissingUnlessTextIsExpected) {
  EXPECT_EQ(read("x,s\nNA,NA\n2,EU\n", "s == 'NA' & x > 1", with(Missing::False)), "10 01");
}

TEST(Csv, DoesNotGuessTheDecimalMark) {
  EXPECT_EQ(read("t;x\n0;1,500\n1;2,5\n", "x < 2"), "10");
  EXPECT_EQ(read("x\n1,5\n2,5\n", "x < 2", {.load = {.decimal = Decimal::Comma}}), "10");
  EXPECT_EQ(read("t;x\n0;1.500\n1;2.5\n", "x < 2"), "10");
  EXPECT_EQ(read("t,x\n0,\"1,5\"\n1,\"2,5\"\n", "x < 2"), "10");
  for (const char* bytes :
       {"t;x\n0;1,500\n", "t;x\n0,5;1.500\n", "t\tx\n0\t1,500\n", "t,x\n0,\"1,500\"\n"}) {
    EXPECT_THAT(read(bytes, "x < 2"), HasSubstr("--decimal")) << bytes;
  }
  EXPECT_EQ(read("t;x\n0;1,500\n", "x < 2", {.load = {.decimal = Decimal::Comma}}), "1");
}

TEST(Csv, DoesNotTakeTheDecimalMarkFromAListInSilence) {
  EXPECT_THAT(read("x,ids\n\"1,234\",\"1,2\"\n", "x > 1000"),
              AllOf(HasSubstr("error"), HasSubstr("--decimal")));
  EXPECT_THAT(read("x\tids\n1,234\t1,2\n", "x > 1000"),
              AllOf(HasSubstr("0 note"), HasSubstr("--decimal")));
  EXPECT_EQ(read("t;x\n0,5;1,234\n", "x > 1000"), "0");
}

TEST(Csv, TellsRowsFromWhatOnlyLooksLikeThem) {
  for (const char* header : {"t,s\n", "\"t\",s\n", "s\n"}) {
    const std::string file = "\uFEFF"s + header + (header[0] == 's' ? "a\n" : "0,a\n");
    EXPECT_THAT(read(file + file, "s == 'a'"), HasSubstr("line 3: this line repeats the header"));
  }
  EXPECT_THAT(read("t,0\n5,1\nt,0\n", "\"0\""), HasSubstr("repeats the header"));
  EXPECT_EQ(read("0,1\n1,0\n0,1\n1,1\n", "\"0\" > 0"), "101");
  EXPECT_EQ(read("x\n1\n#N/A\n#DIV/0!\n2\n", "x > 0", with(Missing::False)), "1001");
  EXPECT_EQ(read("a,b\n3,1\n#,1\n<NA>,1\n", "a > 0", with(Missing::Hold)), "111");
  EXPECT_THAT(read("id,p,n\n#1,1,a\n#2,0\n#3,1,b\n", "p"),
              HasSubstr("11 note: line 3 is taken for a comment"));
  std::string named_rows = "\"x\"\t\"err\"\n";
  for (int row = 0; row < 9; ++row) named_rows += "\"1\"\t100\t\n";
  EXPECT_THAT(read(named_rows, "x > 50"),
              HasSubstr("note: the rows are taken to end in a separator"));
  EXPECT_THAT(read(named_rows + "\"2\"\t100\t7\n", "x > 50"),
              HasSubstr("if the rows start with their names"));
}

TEST(Csv, SeparatesByRunsOfSpacesOnlyAsALastResort) {
  EXPECT_EQ(read("# t x\n0.0e+00  1.5e+00\n1.0e+00 -2.0e+00\n", "x > 1"), "10");
  EXPECT_EQ(read("  t   s    p \r\n  0 \"a b\"  1 \r\n\r\n 10   c    0\r\n", "p & s == 'a b'"),
            "10 10");
  EXPECT_EQ(read("door state\nhalf open\nfully shut\n", "\"Door state\" == 'half open'"), "10");
  EXPECT_THAT(read("a b,c\n1 0,1\n", "a"), HasSubstr("no column 'a'"));
}

TEST(Csv, ReadsPastLongBannersAndPadding) {
  std::string banner;
  for (int line = 0; line < 3000; ++line) banner += "# a long banner\n";
  EXPECT_EQ(read(banner + "p\n1\n", "p"), "1");
  EXPECT_EQ(read(banner + "{\"p\":1}\n", "p"), "1");
  EXPECT_EQ(read("p,n\r1,\"a\nb\"\r0,c\r", "p"), "10");
  EXPECT_EQ(read("p,q\n1,0\n,\n,\n\n", "p"), "1 note: left out the empty rows at the end");
  EXPECT_THAT(read("p,q\n1,0\n\n,\n,\n1,1\n", "p"), HasSubstr("line 4, column 1"));
}

TEST(Names, SuggestionsShowWhereLongOnesDiffer) {
  const std::string stem(100, 'a');
  std::string header = "other";
  for (const char* middle : {"rear", "top", "x", "y", "z", "left", "right"})
    header += fmt::format(",{0}{1}{0}", stem, middle);
  EXPECT_THAT(read(header + "\n0,0,0,0,0,0,0,0\n", stem + "rihgt" + stem),
              testing::ContainsRegex("the nearest are '\\.\\.\\.a+righta+"));
}

TEST(Formats, ThatAreNotReadAreRefusedByName) {
  for (const auto& [bytes, name] : Pairs{{"PAR1\x15\x04", "Parquet"},
                                         {"PK\3\4\x14\0[Content_Types].xml"s, "xlsx"},
                                         {"PK\3\4\x14\0arr_0.npy"s, "NumPy"},
                                         {"\x93NUMPY\1\0"s, "NumPy"},
                                         {"\0\0\0\0\0\0\0\1\x49\0"s, "FST"},
                                         {"GHDLwave\n\x10", "GHW"},
                                         {"\xEF\xBB\xBF<?xml version=\"1.0\"?>\n<a/>", "XML"},
                                         {utf16("<rows>\n<p>1</p></rows>", false), "XML"}}) {
    EXPECT_THAT(read(bytes), AllOf(HasSubstr(name), HasSubstr("does not read; "))) << bytes;
  }
  EXPECT_EQ(read("PAR1,<p>\n0,1\n", "\"<p>\""), "1");
  EXPECT_EQ(read("<DATE>,<p>\n0,1\n", "\"<p>\""), "1");
}

TEST(Json, ReadsArraysAndObjectsOverManyLines) {
  EXPECT_EQ(read(R"([{"p":1,"s":"}\"]"},{"p":0,"a":[{}]}])", "p"), "10");
  EXPECT_EQ(read("{\n  \"p\": true\n}\n{\n  \"p\": false\n}\n", "p"), "10");
  EXPECT_THAT(read("[\n {\n  \"p\": 1\n },\n {\n  \"p\": 2\n }\n]", "p"),
              HasSubstr("line 5, key 'p'"));
  EXPECT_THAT(read(R"([{"p":1},{"p":2}])", "p"), HasSubstr("object 2, key 'p'"));
  EXPECT_THAT(read(R"([{"p":1},)", "p"), HasSubstr("cut short"));
  EXPECT_THAT(read(R"([{"p":1},7])", "p"), HasSubstr("expected a JSON object"));
  EXPECT_THAT(read("// by hand\n[\n{\"p\": 2}\n]", "p"), HasSubstr("line 3, key 'p'"));
  EXPECT_THAT(read("[ ]", "p"), HasSubstr("error"));
}

TEST(Json, SaysWhatItLeavesOutAndTakesMarkersForMissing) {
  EXPECT_EQ(read("Logger 2.1 started\n{\"p\":1}\n{\"p\":0}\n", "p"),
            "10 note: line 1 is not JSON, and is left out");
  EXPECT_EQ(read("{\"x\":1}\n{\"x\":\"n/a\"}\n{\"x\":\"\"}\n", "x != 0", with(Missing::False)),
            "100");
  EXPECT_EQ(read("{\"s\":\"\"}\n{\"s\":\"n/a\"}\n", "s == ''"), "10");
}

TEST(Comparison, TakesNaForMissingAmongNumbersAndForTextAmongText) {
  EXPECT_THAT(read("x,y\n1,1\nNA,NA\n", "x == y"),
              HasSubstr("line 3, column 1 ('x'): the value is missing ('NA')"));
  EXPECT_THAT(read("x,y\n1,1\n-,-\n", "x == y"), HasSubstr("missing"));
  EXPECT_THAT(read("x,y\nNA,NA\n", "x == y"), HasSubstr("missing"));
  EXPECT_EQ(read("x,y\nNA,NA\nNA,3\nyes,1\n", "x == y", with(Missing::False)), "001");
  EXPECT_EQ(read("x,y\nNA,NA\nNA,None\nEU,NA\n", "x == y"), "100");
  EXPECT_EQ(read("x\n2\nNA\n", "x > 1 & x == 'NA'", with(Missing::Hold)), "11 01");
  std::string late = "x\n";
  for (std::size_t row = 0; row <= limits::kUnsettledRows; ++row) late += "NA\n";
  EXPECT_THAT(read_outcome(late + "EU\n", "changed(x)", with(Missing::False)),
              HasSubstr("this is text, but"));
  EXPECT_THAT(read_outcome("x\n" + late.substr(5) + "EU\n", "changed(x)", {}),
              testing::EndsWith("001"));
}

TEST(Comparison, TakesDatesForInstants) {
  EXPECT_EQ(read("a,b\n2024-03-01T10:00+02:00,2024-03-01 "
                 "08:00:00.5Z\n2024-02-29T23:00-0100,20240301T000000Z\n"
                 "2024-03-01,2024-02-29T24:00\n1969-12-31 23:59:59.999999998,1969-12-31 "
                 "23:59:59.999999999\n",
                 "a < b & a == b"),
            "1001 0110");
  EXPECT_EQ(read("a\n2024-03-01T10:00Z\n", "a == '2024-03-01T10:00:00Z'"), "0");
  EXPECT_THAT(read("a,b\n2024-03-01T10:00Z,2024-03-01T10:00\n", "a == b"),
              HasSubstr("('b'): '2024-03-01T10:00:00' has no time zone"));
  EXPECT_THAT(read("a,b\n2023-02-29,2024-03-01\n", "a < b"),
              HasSubstr("'2023-02-29' is not an ISO 8601 date"));
}

TEST(Comparison, NeverOrdersQuantitiesOrMergesIdentifiersByAccident) {
  for (const char* row : {"9.5 V,100 V", "-5 V,-3 V", "5 mV,3 kV", "$9,$10",
                          "01/02/2024,02/01/2023", "12:30 AM,01:00 AM", "1e400,2e399",
                          "2 Mar 2023,1 Mar 2024", "03/2024,04/2023", "Feb 2 2024,Mar 1 2023"}) {
    EXPECT_THAT(read("a,b\n"s + row, "a < b"), HasSubstr("is not a number")) << row;
  }
  EXPECT_EQ(read("a,b\n12e3456,98e7654\n0e8305,0e4620\n1234567890123456789012345,"
                 "1234567890123456789012346\n",
                 "a == b"),
            "000");
  EXPECT_EQ(read("a,b\n1.5 V,2.0 V\n2024/01/02,2024/02/01\nmarch,may\n", "a < b"), "111");
  EXPECT_THAT(read("x\n\"1,234.5\"\n", "x > 0"), HasSubstr("thousands separators are not read"));
  EXPECT_EQ(read("gear\n1\nN\nN\n2\n", "changed(gear)"), "0101");
  EXPECT_THAT(read("g,p\n\x8D\x82,1\n\x8F\x82,0\n", "p", {.group_by = "g"}),
              testing::ContainsRegex(":1 .*:0"));
}

TEST(Missing, WaitStartsEachTraceOnceAllHaveHadAValue) {
  EXPECT_EQ(read("p,x\n0,\n,2\n1,\n,5\n", "p & changed(x)",
                 {.load = {.missing = Missing::Wait}, .keep = {.values = true}}),
            "011 001 x=5 prev(x)=2 ends at line 5");
  const ReadOptions grouped{.load = {.missing = Missing::Wait}, .group_by = "g"};
  EXPECT_EQ(read("g,x,y\na,1,\nb,5,5\na,2,0\nb,6,\n", "prev(x) > y", grouped), "010 a:1 b:00");
  EXPECT_THAT(read("g,x\na,1\nb,\n", "x > 0", grouped), HasSubstr("the group 'b' is empty"));
  EXPECT_THAT(read("p,q\n1,\n", "p & q", with(Missing::Wait)),
              HasSubstr("no value for column 2 ('q')"));
}

TEST(Comparison, IsExactOnIntegersAndFalseOnNan) {
  const std::string bytes =
      "x,y\n9007199254740993,9007199254740992.0\n18446744073709551615,0xffffffffffffffff\n-"
      "9223372036854775807,-9223372036854775808\nnan,nan\n";
  EXPECT_EQ(read(bytes, "x > y"), "1010");
  EXPECT_EQ(read(bytes, "x == y"), "0100");
  EXPECT_EQ(read(bytes, "x != y"), "1011");
  EXPECT_EQ(read(bytes, "x == 9007199254740993"), "1000");
  EXPECT_EQ(read("x\n0.1\n1e-1\n-inf\n", "x == 0.1"), "110");
}

TEST(Comparison, WorksOnTextInAnyEncoding) {
  EXPECT_EQ(read("Größe,b\ncafé,café\nidle,run\n", "Größe == b"), "10");
  EXPECT_EQ(read("Gr\xF6\xDF"
                 "e,b\ncaf\xE9,x\nidle,y\n",
                 "Größe == 'café'"),
            "10");
  EXPECT_EQ(read("e\u0301\ncafe\u0301\ncafé\ncafe\n", "é == 'café'"), "110");
  EXPECT_EQ(read("// note\n{\"e\u0301\":\"café\"}", "é == 'cafe\u0301'"), "1");
  EXPECT_THAT(read("a,b\n9 V,10 V\n", "a < b"), HasSubstr("'9 V' is not a number"));
  EXPECT_EQ(read("a,b\n09:00,10:00\n", "a < b"), "1");
  EXPECT_THAT(read("a,b\n1,idle\n", "a < b"), HasSubstr("column 2 ('b'): 'idle' is not a number"));
}

TEST(Missing, HoldsWithinAGroupOrIsFalse) {
  EXPECT_EQ(read("x,y\n5,1\n,9\n,\n", "x > y", with(Missing::Hold)), "100");
  EXPECT_EQ(read("x,y\n5,1\n,9\n", "x != y", with(Missing::False)), "10");
  EXPECT_THAT(read("p,q\n,1\n", "p", with(Missing::Hold)), HasSubstr("no earlier one to hold"));
  EXPECT_EQ(
      read("g,p\nb,1\na,0\nb,\na,\n", "p", {.load = {.missing = Missing::Hold}, .group_by = "g"}),
      "1010 b:11 a:00");
}

TEST(JsonLines, ReadsAnyOrderNestingAndOddUnusedValues) {
  EXPECT_EQ(read("{\"p\":true,\"q\":0}\r\n\n { \"q\" : 1.0, \"x\": NaN, \"\\u0070\": \"no\" "
                 "}\n{\"p\":1,\"n\":[{\"p\":0},1e999],\"q\":true}"),
            "101 011");
  EXPECT_EQ(read(R"({"a":{"b":[4,{"c":"x\"y"}]},"a.d":2})", "a.b.1.c == 'x\"y' & a.b.0 > a.d"),
            "1 1");
  EXPECT_EQ(read(R"({"z":"\ud83d","p":1})", "p"), "1");
  EXPECT_EQ(read("{\"P\":1,\"s\":\"caf\xE9\"}", "p & s == 'café'"), "1 1");
  EXPECT_EQ(read("{\"p\":1}\n{\"q\":1}\n{\"p\":null}\n", "p & q", with(Missing::False)), "100 010");
}

TEST(JsonLines, ReadsSteadyValuesAsAnyOthersAndChecksEachOfTheirBytes) {
  Random random(1);
  std::string clean;
  for (std::size_t row = 0; row < 1200; ++row) {
    clean += fmt::format(
        R"({{"p":{},"n":{},"q":{},"at":"2024-03-01T10:00:{:02}.000000000Z","x":{},"r":{},"y":-1.{}}})"
        "\n",
        random.one_in(2), 9300 + row, random.one_in(2), row % 60, random.below(200),
        random.one_in(2), random.below(10));
  }
  const std::string formula =
      "p & q & r & n > 9900 & x > 99 & y < -1.45 & at < '2024-03-01T10:00:3'";
  ASSERT_THAT(read_outcome(clean, formula, {}), testing::Not(HasSubstr("error")));
  for (const std::string& set : simd::available()) {
    simd::force(set);
    for (int round = 0; round < 60; ++round) {
      std::string bytes = clean;
      if (round > 0) bytes[random.below(bytes.size())] = "/:09\"\\ft,\n"[random.below(10)];
      ASSERT_EQ(read_outcome(bytes, formula, {.chunk_bytes = 40000}),
                read_outcome(bytes, formula, {.fast_paths = false}));
    }
  }
}

TEST(JsonLines, NamesThePlaceAndTheCause) {
  const std::string first = "{\"p\":true,\"q\":false}\n";
  for (const auto& [line, message] :
       Pairs{{R"({"p":true})",
              "line 2, key 'q': the value is missing; say what that means with --missing"},
             {R"({"p":true,"q":fals})", "line 2, key 'q': 'fals' is not Boolean"},
             {R"({"p":true,"q":false)", "line 2: the line is not one whole JSON object"},
             {R"({"p":true,"q":false} {})", "line 2: there is more text"},
             {R"({"p":true,"q":false,"p":true})", "line 2, key 'p': duplicate"},
             {R"({"p":true,"q":[1]})", "reach inside"},
             {"[1]", "line 2: expected a JSON object"}}) {
    EXPECT_THAT(read(first + line), HasSubstr(message)) << line;
  }
  EXPECT_THAT(read(first, "r", with(Missing::False)),
              HasSubstr("no column 'r'; the nearest are 'p', 'q'"));
}

TEST(Files, AreMergedByTheLibrary) {
  const std::vector paths{testing::TempDir() + "merged-p.csv", testing::TempDir() + "merged-q.csv"};
  write_file(paths[0], "t,p\n0,1\n2,0\n");
  write_file(paths[1], "t,q\n0,0\n1,1\n");
  const Trace trace = load_merged(paths, parse_formula("p & q"), {.time = "t"});
  EXPECT_EQ(trace.values({"p"}).to_string() + trace.values({"q"}).to_string(), "110011");
  for (const std::string& path : paths) std::filesystem::remove(path);
}

TEST(Files, GiveTheSameAsStreamsWhereverChunksEnd) {
  const std::string path = testing::TempDir() + "chunks.csv";
  const std::string bytes =
      "p,note,q\r\n1,\"a\n1,b,1\n\",0\n\n0,a long cell without any break,1\n1,,1";
  write_file(path, bytes);
  for (std::size_t size = 1; size < bytes.size(); ++size) {
    const Recording recording =
        read_trace(path, parse_formula("p & q").atoms(),
                   {.load = {.threads = 2}, .keep = {.values = true}, .chunk_bytes = size});
    EXPECT_EQ(recording.trace.values({"q"}).to_string(), "011") << size;
    EXPECT_EQ(recording.places.describe(2), "line 7") << size;
  }
  std::filesystem::remove(path);
}

}  // namespace
}  // namespace ltlpath::test
