#include <fmt/format.h>

#include <filesystem>

#include "lib/support/files.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/unit/support.hpp"

namespace ltlpath::test {
namespace {

using namespace std::string_literals;
using Pairs = std::vector<std::pair<std::string, std::string>>;

/// The columns, sorted by atom. Fails unless every way of reading gives the same.
std::string read(const std::string& bytes, const std::string& formula = "p & q",
                 ReadOptions options = {}) {
  std::string outcome = read_outcome(bytes, formula, options);
  options.load.threads = 3;
  options.chunk_bytes = 5;
  EXPECT_EQ(read_outcome(bytes, formula, options), outcome) << bytes;
  options.fast_paths = false;
  EXPECT_EQ(read_outcome(bytes, formula, options), outcome) << bytes;
  return outcome;
}

ReadOptions with(Missing missing) { return {.load = {.missing = missing}}; }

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
    EXPECT_EQ(read(bytes), "101 011") << bytes;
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
             {"PK\3\4\0\0"s, "binary data"}}) {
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
  EXPECT_EQ(read("level,error\nERROR,disk\nINFO,0\n", "error == 'disk'"), "10");
  EXPECT_EQ(read("# level,error\nERROR,disk\nINFO,none\n", "error == 'disk'"), "10");
  EXPECT_THAT(read("time,event\n10:00:01,request\n10:00:02,yes\n", "request"),
              HasSubstr("no column"));
  EXPECT_THAT(read("event\nrequest\nyes\n", "request"), HasSubstr("no column"));
  EXPECT_EQ(read("alarm,time\n# checked by Bob, alarm\n1,0\n", "alarm"), "1");
  EXPECT_EQ(read("Run 7\np\n1\n0\n", "p"), "10");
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
  EXPECT_THAT(read("[{\"p\":1}]"), HasSubstr("JSON array"));
  EXPECT_THAT(read(first, "r", with(Missing::False)),
              HasSubstr("no column 'r'; the nearest are 'p', 'q'"));
}

TEST(Files, GiveTheSameAsStreamsWhereverChunksEnd) {
  const std::string path = testing::TempDir() + "chunks.csv";
  const std::string bytes =
      "p,note,q\r\n1,\"a\n1,b,1\n\",0\n\n0,a long cell without any break,1\n1,,1";
  write_file(path, bytes);
  for (std::size_t size = 1; size < bytes.size(); ++size) {
    const Recording recording =
        read_trace(path, parse_formula("p & q").atoms(),
                   {.load = {.threads = 2}, .locate = true, .chunk_bytes = size});
    EXPECT_EQ(recording.trace.values({"q"}).to_string(), "011") << size;
    EXPECT_EQ(recording.places.describe(2), "line 7") << size;
  }
  std::filesystem::remove(path);
}

const std::string kWaveform =
    "$timescale 1 ns $end $scope module top $end $var wire 1 ! clk $end $var reg 4 # n [3:0] $end\n"
    "$scope module a $end $var wire 1 ! clk $end $var wire 1 $ p $end $var integer 8 i k $end "
    "$upscope $end\n"
    "$scope module b $end $var wire 1 % p $end $var real 64 r v $end $var string 0 s mode $end "
    "$upscope $end\n"
    "$upscope $end $enddefinitions $end\n"
    "#0 $dumpvars 0! b1 # 0$ x% b11111110 i r0.5 r sgo\\040on s $end\n"
    "#5 1! b10 # 1$ #10 0! 1% #15 1! b1111 # r2e1 r sidle s $comment 0$ $end #20 0! z%\n";

TEST(Vcd, SamplesEveryTimeStampOrJustBeforeEachRisingEdge) {
  EXPECT_EQ(read(kWaveform, "a.p & clk"), "01111 01010");
  EXPECT_EQ(read(kWaveform, "k == -2 & mode == 'go on' & n >= 2 & v > 10"),
            "11111 11100 01111 00011");
  EXPECT_EQ(read(kWaveform, "n == 2", {.load = {.clock = "clk"}, .locate = true}),
            "01 ends at time 15 ns");
  EXPECT_EQ(read(kWaveform, "top.b.p", with(Missing::False)), "00110");
}

TEST(Vcd, AnEventHoldsOnlyWhenItFires) {
  EXPECT_EQ(read("$var event 1 ! e $end $enddefinitions $end #0 #1 1! #2 #3 1!", "e"), "0101");
}

TEST(Vcd, NamesThePlaceAndTheCause) {
  EXPECT_THAT(read(kWaveform, "p"), HasSubstr("'top.a.p' or 'top.b.p'"));
  EXPECT_THAT(read(kWaveform, "b.p"),
              AllOf(HasSubstr("time 0 ns, signal 'top.b.p'"), HasSubstr("--missing")));
  EXPECT_THAT(read(kWaveform, "n"), HasSubstr("not Boolean"));
  EXPECT_THAT(read(kWaveform + "#3", "clk"), HasSubstr("line 7: the time goes backwards"));
  EXPECT_THAT(read(kWaveform + "1?", "clk"), HasSubstr("no variable has the code '?'"));
  EXPECT_THAT(read(kWaveform + "b10", "clk"), HasSubstr("ends inside"));
  EXPECT_THAT(read(kWaveform.substr(0, 90), "clk"), HasSubstr("no $end"));
  EXPECT_THAT(read(kWaveform, "clk", {.load = {.clock = "n"}}), HasSubstr("not a single bit"));
}

}  // namespace
}  // namespace ltlpath::test
