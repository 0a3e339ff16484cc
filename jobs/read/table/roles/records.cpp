#include "jobs/read/table/roles/records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "jobs/read/table/figures/cells.hpp"
#include "jobs/read/table/numbers.hpp"
#include "jobs/read/table/words/figure_text.hpp"

namespace gumshoe::jobs {
namespace {

enum class TagRole { point, loop, lab };

TagRole role_of_tags(const Roles& roles, const Account& account) {
  const auto all_tags = [&](const auto& test) {
    return std::ranges::all_of(roles.groups, [&](const Group& group) { return test(group.tag); });
  };
  if (account.requires_column("lab") && roles.groups.front().column("lab") == nullptr &&
      all_tags([](const std::string& tag) { return !tag.empty() && !names_point_or_loop(tag); })) {
    return TagRole::lab;
  }
  const bool loops = all_tags([](const std::string& tag) {
    return senses_of(tag).any({Sense::loop, Sense::loop_vague});
  });
  return loops && account.wanted("loop") != nullptr ? TagRole::loop : TagRole::point;
}

// Numbers over the groups may as well be points, with the laboratories down the rows.
void doubt_numbered_labs(const Roles& roles, Account& account) {
  const Heading& first = roles.part->header.headings.front();
  const auto is_number = [](const Group& group) { return looks_like_number(group.tag); };
  if (first.match == Match::named || roles.profile(first).is_numeric() ||
      !std::ranges::all_of(roles.groups, is_number)) {
    return;
  }
  account.warn(first,
               fmt::format("numbers such as {} are read as the laboratories. If {} are the "
                           "laboratories, give {}; if they are points, {}.",
                           in_quotes(roles.groups.front().tag), roles.profile(first).examples,
                           column_flag("lab", first), column_flag("point", first)));
}

// "Day 1" and "Day 2" over replicates may as well be one series.
void doubt_series_as_points(const Roles& roles, Account& account) {
  const Heading* first = roles.groups[0].one("reading");
  const Heading* second = roles.groups[1].one("reading");
  if (first == nullptr || second == nullptr || names_point_or_loop(first->tag)) return;
  const Profile& a = roles.profile(*first);
  const Profile& b = roles.profile(*second);
  if (a.most < b.least || b.most < a.least) return;
  account.warn(
      *second,
      fmt::format(
          "the replicates under {} and {} are read as different points, though they overlap. "
          "If they are one series, clear those titles, as with {}.",
          in_quotes(first->tag), in_quotes(second->tag),
          account.cell_flag({account.grid.rows[roles.part->header.first].line, second->column})));
}

void number_blank_tags(Roles& roles, Account& account) {
  std::set<std::string> tags;
  for (const Group& group : roles.groups) tags.insert(group.tag);
  if (tags.size() == roles.groups.size() && !tags.contains("")) return;
  if (tags.size() == 1) {
    account.warn(
        *roles.groups[1].column("value"),
        fmt::format("the {} columns of values are read as as many points, and numbered. To use one "
                    "of them alone, give {}.",
                    roles.groups.size(), column_flag("value", *roles.groups[0].column("value"))));
  }
  for (std::size_t g = 0; g < roles.groups.size(); ++g) roles.groups[g].tag = std::to_string(g + 1);
}

bool is_ditto(std::string_view text) {
  return is_one_of(text, "\"|''|〃|”|„|-\"-|″");
}

// Reads a column of names, in which a name may be written only where it changes.
class NameColumn {
 public:
  NameColumn(const Heading& heading, std::string role, const Roles& roles, Account& account)
      : heading_(heading), role_(std::move(role)), account_(account) {
    const GridCell* above = nullptr;
    std::size_t names = 0;
    std::size_t runs = 0;
    for (const BodyRow& each : roles.part->rows) {
      const GridCell* cell = each.row->at(heading.column);
      if (cell != nullptr && above != nullptr && !cell->merged && cell->text == above->text) return;
      names += cell != nullptr ? 1 : 0;
      runs += cell == nullptr && above != nullptr ? 1 : 0;
      above = cell;
    }
    // A few blanks among the laboratories are rows that nobody has claimed, such as summaries.
    fills_ = !account.grid.formulas_read_as_empty && (role_ != "lab" || 3 * runs >= 2 * names);
  }

  // Empty for a blank that is not filled in.
  const std::string& read(const GridRow& row) {
    const GridCell* cell = row.at(heading_.column);
    if (cell != nullptr && is_ditto(cell->text)) return name_;
    if (cell != nullptr && !is_dash(cell->text)) {
      check_not_error(account_, *cell, role_);
      check_name(account_, *cell);
      name_ = cell->shown();
    } else if (cell != nullptr || !fills_) {
      name_.clear();
    } else if (!name_.empty()) {
      account_.note(fmt::format("{} filled down", title_of(heading_)));
    }
    return name_;
  }

 private:
  const Heading& heading_;
  std::string role_;
  Account& account_;
  bool fills_ = false;
  std::string name_;
};

// "10.1; 10.2; 10.4" in one cell.
void add_readings(const GridCell& cell, Record& record, Account& account) {
  if (is_not_measured(cell.text)) return;
  if (figure_in(cell) || cell.kind != GridCell::Kind::text) {
    record.readings.push_back(&cell);
    return;
  }
  const std::string list = replace_all(replace_all(cell.text, ", ", " "), ";", " ");
  for (std::size_t start = 0; start < list.size();) {
    const std::size_t end = std::min(list.find(' ', start), list.size());
    if (end > start) {
      record.readings.push_back(&account.split_cells.emplace_back(
          GridCell{list.substr(start, end - start), cell.line, cell.column}));
    }
    start = end + 1;
  }
}

// Blocks such as "PTB" and "NPL", each with a row for each point.
bool titles_name_labs(const Layout& layout, const std::deque<Roles>& roles,
                      const Account& account) {
  const auto lists_points = [](const Roles& each) {
    const auto holds_points = [&](const Heading& heading) {
      return heading.senses.any({Sense::point, Sense::point_vague, Sense::condition}) ||
             (heading.role.empty() && names_point_or_loop(each.profile(heading).examples));
    };
    return each.groups.size() == 1 && each.groups.front().column("lab") == nullptr &&
           std::ranges::any_of(each.part->header.headings, holds_points);
  };
  std::set<std::string_view> titles;
  for (const Part& part : layout.parts) {
    for (const BodyRow& each : part.rows) titles.insert(layout.titles[each.block].text);
  }
  return account.results && std::ranges::all_of(roles, lists_points) && titles.size() > 1 &&
         !titles.contains("") && std::ranges::none_of(titles, names_point_or_loop);
}

void add_records(Roles& roles, bool titled_labs, Records& records, Account& account) {
  const bool wide = roles.groups.size() > 1;
  const TagRole tags = wide ? role_of_tags(roles, account) : TagRole::point;
  if (wide) number_blank_tags(roles, account);
  if (tags == TagRole::lab) doubt_numbered_labs(roles, account);
  if (wide && tags == TagRole::point) doubt_series_as_points(roles, account);
  check_required(roles, titled_labs || tags == TagRole::lab, account);
  if (wide) {
    account.note(fmt::format("{} {} side by side", roles.groups.size(),
                             tags == TagRole::lab    ? "laboratories"
                             : tags == TagRole::loop ? "loops"
                                                     : "points"));
  }
  for (const Group& group : roles.groups) {
    std::vector<std::pair<std::string Record::*, NameColumn>> names;
    const auto add_column = [&](const Heading* heading, const char* role,
                                std::string Record::*member) {
      if (heading != nullptr)
        names.emplace_back(member, NameColumn(*heading, role, roles, account));
    };
    add_column(group.column("lab"), "lab", &Record::lab);
    add_column(group.column("loop"), "loop", &Record::loop);
    add_column(group.column("point"), "point", &Record::point);
    for (const Heading* key : group.all("key")) add_column(key, "point", &Record::point);
    for (const BodyRow& each : roles.part->rows) {
      Record& record = records.emplace_back(Record{each.row, &roles, &group, each.block});
      const auto append = [&](std::string& name, const std::string& more) {
        if (!more.empty()) name.append(name.empty() ? "" : ", ").append(more);
      };
      for (auto& [member, column] : names) append(record.*member, column.read(*each.row));
      append(tags == TagRole::lab    ? record.lab
             : tags == TagRole::loop ? record.loop
                                     : record.point,
             group.tag);
      const Headings& readings = group.all("reading");
      for (const Heading* heading : readings) {
        const GridCell* cell = record.cell(heading);
        const bool counts = readings.size() == 1 && group.column("value") != nullptr;
        if (cell != nullptr && !(counts && is_bare_number(*cell)))
          add_readings(*cell, record, account);
      }
    }
    check_table_size(account.grid.file, roles.part->header.line, records.size(), 0, 0);
  }
}

// One row for each replicate: under "Readings", or with a column that counts them.
void gather_replicates(Records& records) {
  std::map<std::tuple<std::string, std::string, std::string>, std::size_t> firsts;
  Records gathered;
  for (Record& record : records) {
    if (record.group->all("reading").size() != 1 || record.readings.size() > 1) {
      gathered.push_back(std::move(record));
      continue;
    }
    if (record.readings.empty()) record.readings.push_back(record.value());
    const auto [first, added] =
        firsts.try_emplace({record.lab, record.point, record.loop}, gathered.size());
    if (added) {
      gathered.push_back(std::move(record));
    } else {
      gathered[first->second].readings.push_back(record.readings.front());
    }
  }
  records = std::move(gathered);
}

void check_names(const Records& records, const Account& account) {
  for (const auto& [role, member] :
       {std::pair("lab", &Record::lab), std::pair("point", &Record::point),
        std::pair("loop", &Record::loop)}) {
    for (const Record& record : records) {
      const Heading* heading = record.group->column(role);
      if (heading == nullptr || !(record.*member).empty()) continue;
      account.refuse_cell(record.spot(heading), fmt::format("{} is blank.{}", record.title(role),
                                                            unseen_formula_hint(account)));
    }
  }
}

}  // namespace

const GridCell* Record::value() const {
  const Heading* heading = group->column("value");
  return heading == nullptr && !readings.empty() ? readings.front() : cell(heading);
}

std::string Record::title(std::string_view role) const {
  return lab.empty() ? std::string(role) : fmt::format("{} of {}", role, in_quotes(lab));
}

Records read_records(const Layout& layout, std::deque<Roles>& roles, Account& account) {
  Records records;
  const bool titled_labs = titles_name_labs(layout, roles, account);
  for (Roles& each : roles) add_records(each, titled_labs, records, account);
  const std::size_t line = layout.parts.front().header.line;
  if (records.empty()) account.refuse(line, "there are no rows under the header");
  if (titled_labs) {
    for (Record& record : records) record.lab = layout.titles[record.block].text;
    account.note("laboratories under their titles");
  } else {
    name_by_titles(layout, records, account);
  }
  if (account.results) {
    if (roles.size() == 1) name_by_columns(roles.front(), records, account);
    leave_out_non_results(records, account);
    if (records.empty()) account.refuse(line, "no row has a value");
    gather_replicates(records);
  }
  check_names(records, account);
  return records;
}

}  // namespace gumshoe::jobs
