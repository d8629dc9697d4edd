// Stamps from files, and what --sort and --sample make of the rows.
#include "tests/unit/reading.hpp"

namespace ltlpath::test {
namespace {

ReadOptions by_t(LoadOptions load = {}) {
  load.time = "t";
  return {.load = load};
}

std::string stamps_of(const std::string& cells, const LoadOptions& load = {}) {
  return read("t;p\n" + cells, "true", by_t(load));
}

TEST(StampReading, FindsTheCoarsestExactTick) {
  EXPECT_EQ(stamps_of("1;1\n2.50;1\n2.625000;1\n3e1;1\n"), "@3:1000,2500,2625,30000");
  EXPECT_EQ(stamps_of("-1,5;1\n0,25;1\n"), "@2:-150,25");
  EXPECT_EQ(stamps_of("0.1;1\n0.30000000000000004;1\n0.39999999999;1\n"), "@1:1,3,4");
  EXPECT_EQ(stamps_of("1700000000.000000001;1\n"), "@9:1700000000000000001");
  EXPECT_EQ(stamps_of("9223372036854775806;1\n9223372036854775807;1\n"),
            "@0:9223372036854775806,9223372036854775807");
  EXPECT_EQ(read(R"({"t":1.5,"p":true})"
                 "\n"
                 R"({"t":"2","p":false})"
                 "\n",
                 "p", by_t()),
            "10@1:15,20");
}

TEST(StampReading, ReadsDates) {
  EXPECT_EQ(stamps_of("1970-01-02T01:00+01:00;1\n1970-01-02 00:00:00.5Z;1\n"), "@1:864000,864005");
  EXPECT_EQ(stamps_of("02/01/1970 01:00:00,25 PM;1\n", {.time_format = "%d/%m/%Y %I:%M:%S,%f %p"}),
            "@2:13320025");
  EXPECT_EQ(stamps_of("19700102;1\n", {.time_format = "%Y%m%d"}), "@0:86400");
  EXPECT_EQ(stamps_of("02:00 +0130;1\n", {.time_format = "%H:%M %z"}), "@0:1800");
}

TEST(StampReading, NamesTheLineAndTheWayOut) {
  EXPECT_THAT(stamps_of("1;1\n;1\n3;1\n", {.missing = Missing::Hold}),
              AllOf(HasSubstr("line 3, column 1 ('t')"), HasSubstr("missing")));
  EXPECT_THAT(stamps_of("2;1\n1.50;1\n"),
              AllOf(HasSubstr("line 3"), HasSubstr("'1.50'"), HasSubstr("--sort")));
  EXPECT_THAT(stamps_of("01/02/2025;1\n"),
              AllOf(HasSubstr("'01/02/2025'"), HasSubstr("--time-format")));
  EXPECT_THAT(stamps_of("30/02/2025;1\n", {.time_format = "%d/%m/%Y"}), HasSubstr("does not fit"));
  EXPECT_THAT(stamps_of("1;1\n", {.time_format = "%H %Z"}), HasSubstr("ambiguous"));
  for (const char* format : {"%H:%M %p", "%I:%M"})
    EXPECT_THAT(stamps_of("1:00 PM;1\n", {.time_format = format}), HasSubstr("both %I and %p"));
  EXPECT_THAT(stamps_of("2025-01-01T10:00Z;1\n2025-01-01T11:00;1\n"), HasSubstr("without a zone"));
  EXPECT_THAT(stamps_of("1;1\n2025-01-01;1\n"), HasSubstr("the first was a number"));
  EXPECT_THAT(stamps_of("1.500;1\n"), HasSubstr("--decimal"));
  for (const char* cells : {"9223372036854775808;1\n", "1e30;1\n", "0.5;1\n9223372036854775807;1\n",
                            "-9000000000000000000;1\n0.5;1\n"}) {
    EXPECT_THAT(stamps_of(cells), HasSubstr("64 bits")) << cells;
  }
  for (const char* cells : {"nan;1\n", "inf;1\n", "true;1\n", "0x10;1\n"})
    EXPECT_THAT(stamps_of(cells), HasSubstr("error: line 2")) << cells;
}

TEST(StampReading, DropsTheStampsOfRowsThatOnlyWait) {
  EXPECT_EQ(read("t,p,q\n1,1,\n2,,\n4,,0\n8,0,\n", "p & q", by_t({.missing = Missing::Wait})),
            "10 00@0:4,8");
}

TEST(StampReading, KeepsEachGroupInOrder) {
  ReadOptions options = by_t();
  options.group_by = "g";
  EXPECT_EQ(read("g,t,p\na,5,0\nb,0,0\na,6.5,1\n", "p", options), "001 a:01@1:50,65 b:0@1:0");
  EXPECT_THAT(read("g,t,p\na,5,0\nb,7,0\na,4,1\n", "p", options), HasSubstr("line 4"));
}

TEST(Sorting, IsStableAndComesBeforeHoldAndPrev) {
  const std::string rows = "t,x\n3,\n1,5\n2,7\n1,6\n";
  EXPECT_EQ(read(rows, "x - prev(x) == 1", by_t({.missing = Missing::Hold, .sort = true})),
            "0110@0:1,1,2,3");
  EXPECT_THAT(read(rows, "x > 0", by_t({.sort = true})), HasSubstr("line 2"));
}

TEST(Sampling, TakesTheLatestRowAtEachPointOfTheGrid) {
  const std::string rows = "t,x\n0,1\n1,9\n1,2\n2,3\n3,\n7,4\n";
  const auto sampled = [&](const char* period, const char* formula) {
    return read(rows, formula,
                by_t({.missing = Missing::Hold, .time_unit = TimeUnit::Seconds, .sample = period}));
  };
  EXPECT_EQ(sampled("3", "x == 3"), "011@0:0,3,6");
  EXPECT_EQ(sampled("1", "changed(x) & x < 9"), "11111111 01100001@0:0,1,2,3,4,5,6,7");
  EXPECT_EQ(sampled("3500ms", "x == 4"), "001@1:0,35,70");
  EXPECT_THAT(sampled("1fs", "x > 0"), HasSubstr("memory"));
  EXPECT_THAT(sampled("0", "x > 0"), HasSubstr("not a period"));
}

TEST(EventLogs, MakeUnnamedEventsFalse) {
  EXPECT_EQ(read("# log\n@1 p()\r\n\n@1.5 q (1, \"a)\")(2) other p;\n@4\n"), "110 010@1:10,15,40");
  EXPECT_THAT(read("@1 p qq\n"), AllOf(HasSubstr("'q' never happens"), HasSubstr("'qq'")));
  EXPECT_THAT(read("@2 p\n@1 q\n"), AllOf(HasSubstr("line 2"), HasSubstr("--sort")));
  EXPECT_THAT(read("@1 p\nq\n"), HasSubstr("line 2"));
  EXPECT_THAT(read("@1 p @2 q\n"), HasSubstr("second stamp"));
  EXPECT_THAT(read("@1 p(\n"), HasSubstr("parentheses"));
  for (const char* rows : {"#p,q\n@0 0,1\n", "p,q\n0,1\n@10 0,1\n"})
    EXPECT_THAT(read(rows, "q"), HasSubstr("R2U2"));
}

}  // namespace
}  // namespace ltlpath::test
