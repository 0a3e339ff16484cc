#include "jobs/read/units/width_text.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <numbers>

#include "gumshoe/error.hpp"
#include "jobs/read/text/text.hpp"
#include "jobs/read/units/unit.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kLongestWidth = 300;

struct Amount {
  enum class Sort { bare, fraction, absolute };
  double number = 0;
  Sort sort = Sort::bare;
  Unit unit;  // of an absolute amount
};

class WidthParser {
 public:
  using Measured = std::function<double(const PrintedNumber&, std::size_t)>;
  using enum Amount::Sort;

  WidthParser(std::string_view text, const WidthOwner& owner, const Measured& measured)
      : text_(replace_all(tidy(text), "−", "-")),
        rest_(text_),
        owner_(owner),
        // A label of the user's own still fits itself.
        own_(owner.unit.empty() ? Unit() : find_unit(owner.unit)),
        measured_(measured) {}

  WidthFromText parse() {
    if (text_.size() > kLongestWidth) throw InputError("the text is too long for a width");
    std::ignore = accept("±") || accept("+/-") || accept("+-");
    const double width = in_own_unit(sum());
    if (!rest_.empty()) refuse_rest();
    if (of_zero_ && width == 0)
      throw InputError("a value of zero cannot have a relative uncertainty: write '0.1 % of 10 V'");
    if (of_zero_)
      remark_ = "has a relative term, which is nil for a value of zero: write '0.1 % of 10 V'";
    if (!(width >= 0 && std::isfinite(width)))
      throw InputError(fmt::format("it comes to {}, but a width must be zero or positive", width));
    return {width, remark_};
  }

 private:
  bool accept(std::string_view sign) {
    rest_ = trim(rest_);
    const bool within_word =
        is_letter(sign.back()) && rest_.size() > sign.size() && is_letter(rest_[sign.size()]);
    if (!rest_.starts_with(sign) || within_word) return false;
    rest_.remove_prefix(sign.size());
    return true;
  }

  [[noreturn]] void refuse_rest() const {
    const std::string_view word = rest_.substr(0, rest_.find(' '));
    throw InputError(fmt::format(
        "{}.{} A width is written like \"50 µV\", \"0.5/sqrt(3)\" or \"0.01 % of reading + 0.002 % "
        "of 10 V\", with a decimal point",
        word.empty() ? "the text ends too soon" : in_quotes(word) + " is not understood",
        unit_symbol_advice(word)));
  }

  Amount own(double number) const { return {number, absolute, own_.value_or(Unit())}; }

  double in_own_unit(const Amount& amount) {
    if (amount.sort == bare) return amount.number;
    if (amount.sort == fraction) {
      of_zero_ = of_zero_ || owner_.value == 0;
      return amount.number * std::abs(owner_.value);
    }
    const Unit unit = own_.value_or(Unit());
    if (amount.unit.dimension != unit.dimension || amount.unit.level != unit.level) {
      const std::string name = amount.unit.level ? "dB" : si_name(amount.unit);
      throw InputError(
          owner_.unit.empty()
              ? fmt::format("it is of the kind of {}, so the input needs a 'unit' too", name)
              : fmt::format(
                    "it is of the kind of {}, which does not convert to the input's unit, {}",
                    name.empty() ? "a pure number" : name, owner_.unit));
    }
    return amount.number * unit_factor(amount.unit, unit);
  }

  Amount sum() {
    Amount left = product();
    while (true) {
      const double sign = accept("+") ? 1 : accept("-") ? -1 : 0;
      if (sign == 0) return left;
      const Amount right = product();
      if (left.sort == right.sort && left.unit.dimension == right.unit.dimension) {
        left.number += sign * right.number * unit_factor(right.unit, left.unit);
      } else {
        left = own(in_own_unit(left) + sign * in_own_unit(right));
      }
    }
  }

  bool accept_reading() {
    return accept("reading") || accept("rdg") || accept("value") || accept("output");
  }

  Amount product() {
    Amount left = power();
    while (true) {
      const bool of = accept("of");
      const double exponent = of || accept("*") || accept("×") || accept("·") ? 1
                              : accept("/")                                   ? -1
                                                                              : 0;
      const bool reading = exponent >= 0 && accept_reading();
      if (exponent == 0 && !reading) return left;
      Amount right = reading ? Amount{1, fraction} : power();
      if (of && right.sort == bare) right = own(right.number);
      if ((of || reading) && left.sort == absolute && left.unit.is_pure()) {
        left = {left.number * left.unit.scale, fraction};
        remark_.clear();
      }
      const bool level = left.unit.level || right.unit.level;
      left = {exponent < 0 ? left.number / right.number : left.number * right.number,
              std::max(left.sort, right.sort), combined(left.unit, right.unit, exponent)};
      left.unit.level = level;
    }
  }

  Amount power() {
    const Amount base = operand();
    return accept("^") ? raised(base, (accept("-") ? -1 : 1) * bare_number(operand())) : base;
  }

  static double bare_number(const Amount& amount) {
    if (amount.sort != bare) throw InputError("an exponent must be a plain number");
    return amount.number;
  }

  // A part of the value becomes an amount first, so that squares can be added.
  Amount raised(Amount base, double exponent) {
    if (base.sort == fraction) base = own(in_own_unit(base));
    const Amount result{std::pow(base.number, exponent), base.sort,
                        combined({}, base.unit, exponent)};
    // 10^-6 V
    return base.sort == bare ? with_unit(result.number) : result;
  }

  Amount operand() {
    if (accept("sqrt") || accept("√")) return raised(operand(), 0.5);
    if (accept("pi") || accept("π")) return {std::numbers::pi};
    if (accept("(")) {
      const Amount inner = sum();
      if (!accept(")")) refuse_rest();
      return inner.sort == bare ? with_unit(inner.number) : inner;
    }
    double number = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
    if (error != std::errc() || is_letter(rest_[0])) refuse_rest();
    const std::size_t offset = rest_.data() - text_.data();
    const auto printed = parse_printed_number(rest_.substr(0, end - rest_.data()));
    rest_.remove_prefix(end - rest_.data());
    Amount amount = with_unit(number);
    if (amount.sort != bare && printed && number != 0)
      amount.number *= measured_(*printed, offset) / number;
    return amount;
  }

  // Takes the longest unit that follows, if one does.
  Amount with_unit(double number) {
    rest_ = trim(rest_);
    for (std::size_t end = std::min(rest_.find('+'), rest_.size()); end > 0; --end) {
      if (end < rest_.size() && std::string_view(" /*)-+").find(rest_[end]) == kNowhere) continue;
      const std::string_view text = trim(rest_.substr(0, end));
      if (text.empty() || text.starts_with('*') || text.ends_with('*')) continue;
      const std::optional<Unit> unit =
          !own_ && text == owner_.unit ? Unit() : find_unit(text, false);
      if (!unit) continue;
      rest_.remove_prefix(end);
      return text == owner_.unit && !own_ ? own(number) : amount_in(*unit, text, number);
    }
    return {number};
  }

  Amount amount_in(const Unit& unit, std::string_view text, double number) {
    if (text.starts_with("digit") || text.starts_with("count")) {
      if (text != owner_.unit)
        throw InputError(
            "the size of a digit is not known: write '2 * 0.1 mV' for 2 digits of 0.1 mV");
      return own(number);
    }
    if (!unit.is_pure() || unit.angle != 0 || unit.level) return {number, absolute, unit};
    const bool owner_is_ratio = own_ && own_->is_pure() && own_->angle == 0 && !own_->level &&
                                (own_->scale != 1 || owner_.value == 0);
    if (!owner_is_ratio) return {number * unit.scale, fraction};
    // "2 %" on a mass fraction in mg/kg is a part of it, and on a humidity in % it is two points.
    if (owner_.value != 0 && own_->scale != unit.scale && is_one_of(text, "%|‰|ppm|ppb"))
      return {number * unit.scale, fraction};
    if (owner_.value != 0 && is_one_of(text, "%|‰|ppm|ppb")) {
      remark_ = fmt::format(
          "is taken as an amount in {0}, the input's own unit: for a part of the "
          "value, write '{0} of reading'",
          text);
    }
    return {number, absolute, unit};
  }

  std::string text_;
  std::string_view rest_;
  const WidthOwner& owner_;
  std::optional<Unit> own_;
  const Measured& measured_;
  std::string remark_;
  bool of_zero_ = false;
};

}  // namespace

WidthFromText read_width_text(
    std::string_view text, const WidthOwner& owner,
    const std::function<double(const PrintedNumber&, std::size_t)>& measured) {
  return WidthParser(text, owner, measured).parse();
}

}  // namespace gumshoe::jobs
