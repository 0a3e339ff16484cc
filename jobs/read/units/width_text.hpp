#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "jobs/read/text/printed_number.hpp"

namespace gumshoe::jobs {

/// The quantity that a width belongs to.
struct WidthOwner {
  double value = 0;
  std::string unit;
};

struct WidthFromText {
  double width = 0;    ///< in the owner's unit
  std::string remark;  ///< on a reading that its author may not have meant
};

/// Works out "50 µV", "0.01 % + 0.3 mA", "20 ppm of reading + 5 ppm of 10 V" or "0.5/sqrt(3)".
/// A bare number is in the owner's unit, and %, ppm or µV/V is a part of its value. `measured` is
/// given each number that has a unit, with its offset in the text. Throws InputError.
WidthFromText read_width_text(
    std::string_view text, const WidthOwner& owner,
    const std::function<double(const PrintedNumber&, std::size_t)>& measured);

}  // namespace gumshoe::jobs
