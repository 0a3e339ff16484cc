// The workbooks are those that libreoffice/make.py had LibreOffice save.

#include <unistd.h>

#include <array>
#include <future>
#include <latch>
#include <mutex>
#include <thread>

#include "jobs/read/table/grid/xls/isolated.hpp"
#include "tests/jobs/grid/grids.hpp"
#include "tests/jobs/table/savings/savings.hpp"

namespace gumshoe::testing {
namespace {

std::string saved(const std::string& name) {
  return project_file("tests/jobs/grid/libreoffice/" + name).bytes;
}

TEST(LibreOffice, PlainTableIsTheSameInEveryFormat) {
  for (const std::string ending : {"xlsx", "xls", "ods"}) {
    SCOPED_TRACE(ending);
    const jobs::Table table = results(saved("plain." + ending), {.dates_matter = true});
    EXPECT_EQ(texts(table, "lab"), (Texts{"Nörth", "Восток", "南方"}));
    EXPECT_EQ(numbers(table, "value"), (Numbers{10.21, -10.123456789012, 3}));
    EXPECT_EQ(standard_u(table), (Numbers{0.04, 0.05, 3}));
    EXPECT_EQ(texts(table, "date"), (Texts{"2019-01-30", "2019-02-01", "2020-02-29"}));
    EXPECT_EQ(numbers(table, "include"), (Numbers{1, 1, 0}));
    EXPECT_EQ(table.unit, "V");
    EXPECT_TRUE(says(table.notes, "sheet 'Résultats'"));
    const jobs::Grid grid = grid_of(saved("plain." + ending), {.sheet = "RE\u0301SULTATS"});
    EXPECT_EQ(grid.rows[2].line, 4);
    EXPECT_EQ(grid.warnings.size(), ending == "xls" ? 1 : 0);
  }
}

TEST(LibreOffice, WhatIsSeenDecidesInXlsxAndOds) {
  for (const std::string ending : {"xlsx", "ods"}) {
    SCOPED_TRACE(ending);
    const jobs::Grid grid = grid_of(saved("seen." + ending));
    EXPECT_EQ(picture(grid),
              (Texts{"0.2³|1.5×10⁻³", "uc / µV|NPLᵃ", "~Hill|~9.5|10.4", "10.21{V}|40{mV}|<0.10",
                     "0.70{%}|0.39{%}", "1{V}|1.5{kV}", "!#DIV/0!|3|ab", "?unseen", "both||7|?7",
                     "\"both||8", "a_x0041_b|two spaces and a line"}));
    EXPECT_EQ(grid.rows.at(8).cells[0].columns_spanned, 2);
    EXPECT_TRUE(says(grid.warnings, "left out: '10.3' in cell C3"));
    EXPECT_TRUE(says(grid.warnings, "'for k = 2' on cell C10"));
    EXPECT_TRUE(says(grid.warnings, "'Old' (hidden) could hold such a table"));
    EXPECT_EQ(numbers(results(saved("formulas." + ending)), "dof"), (Numbers{9, 4}));
  }
}

TEST(Xls, SaysWhatItCannotSee) {
  const jobs::Grid grid = grid_of(saved("formulas.xls"));
  EXPECT_EQ(picture(grid).back(), "East|10.12|0.05");
  EXPECT_TRUE(grid.formulas_read_as_empty);
  EXPECT_TRUE(says(grid.warnings, "read without its formulas, number formats"));
}

TEST(Xls, ErrorConstantIsNotTheNumberOne) {
  using namespace std::string_literals;
  // The records of the texts in A3 and B3 give way to one of #N/A in A3, and one to be skipped.
  std::string book = saved("plain.xls");
  const std::size_t record = book.find("\xFD\x00\x0A\x00\x02\x00\x00\x00"s);
  ASSERT_NE(record, std::string::npos);
  book.replace(record, 16, "\x05\x02\x08\x00\x02\x00\x00\x00\x0F\x00\x2A\x01\xFF\x0F\x0C\x00"s);
  EXPECT_EQ(picture(grid_of(book, {.sheet = "2"})).at(1), "!#error||u / V|Date|Include");
}

TEST(Xls, ThatIsCutShortIsRefusedOrWhole) {
  const std::string book = saved("plain.xls");
  const Texts whole = picture(book);
  for (std::size_t size = 4; size < book.size(); size += 251) {
    try {
      EXPECT_EQ(picture(book.substr(0, size)), whole) << size;
    } catch (const InputError& error) {
      EXPECT_TRUE(says(error.what(), "Save it as plain xlsx")) << size;
    }
  }
}

TEST(Xls, IsReadOnSeveralThreadsAtOnce) {
  const std::string book = saved("plain.xls");
  const Texts alone = picture(book);
  std::vector<std::future<Texts>> readings(4);
  for (auto& reading : readings)
    reading = std::async(std::launch::async, [&] { return picture(book); });
  for (auto& reading : readings) EXPECT_EQ(reading.get(), alone);
}

TEST(Isolation, OutlastsALockThatAnotherThreadHeldAtTheFork) {
  std::array<int, 2> started{};
  ASSERT_EQ(pipe(started.data()), 0);
  std::mutex lock;
  std::latch held(1);
  const std::jthread holder([&] {
    const std::scoped_lock holding(lock);
    held.count_down();
    char sign = 0;
    EXPECT_EQ(read(started[0], &sign, 1), 1);
  });
  held.wait();
  const auto needs_the_lock = [&](const char*) -> std::string {
    if (write(started[1], "!", 1) != 1) return "no pipe";
    const std::scoped_lock holding(lock);
    return "done";
  };
  EXPECT_EQ(jobs::run_isolated("", {std::size_t{1} << 28U, 1}, needs_the_lock), "done");
  for (const int end : started) close(end);
}

TEST(Isolation, SurvivesWhateverTheWorkDoes) {
  const jobs::Allowance allowance{std::size_t{1} << 28U, 1};
  const auto echo = [](const char* path) { return jobs::read_source_file(path).bytes; };
  EXPECT_EQ(jobs::run_isolated("bytes", allowance, echo), "bytes");
  EXPECT_FALSE(jobs::run_isolated("", allowance, [](const char*) -> std::string { std::abort(); }));
  EXPECT_FALSE(jobs::run_isolated(
      "", allowance, [](const char*) { return std::string(std::size_t{1} << 30U, 'x'); }));
  EXPECT_FALSE(jobs::run_isolated("", allowance, [](const char*) {
    const volatile bool endless = true;
    while (endless) {
    }
    return std::string();
  }));
}

}  // namespace
}  // namespace gumshoe::testing
