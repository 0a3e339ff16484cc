namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::power> {
  static constexpr FunctionFacts kFacts{
      "^", "a power", Syntax::arithmetic, Growth::arithmetic, Units::power, 20};

  static double value(double a, double b) { return std::pow(a, b); }
  static Partial partial(const At& at) {
    if (!at.first()) return at.a.value == 0 && at.b.value > 0 ? 0 : at.y * log(at.a);
    return at.b.value == 0 && at.b.first == 0 ? 0 : at.b * pow(at.a, at.b - 1);
  }
  static Bounds range(const Over& over) { return power_range(over.a, over.b); }
  // exp(b·ln a) is several times as quick as pow, but its error grows with the exponent: up to
  // this one it stays below 1 part in 10¹⁴.
  static HWY_INLINE Numbers kernel(Numbers a, Numbers b) {
    constexpr double kModerate = 8;
    return exponential_or(b * each(sleef::log, a), kModerate, full, a, b);
  }

 private:
  static HWY_INLINE V full(V a, V b) { return if_defined(a, b, sleef::pow(a, b)); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
