namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::abs> {
  static constexpr FunctionFacts kFacts{
      "abs", "the magnitude", Syntax::call, Growth::proportional, Units::alike, 1};

  static double value(double x) { return std::abs(x); }
  static Partial partial(const At& at) {
    if (at.y.value == 0) return Partial::Kind::kink;
    return at.a.value < 0 ? -1 : 1;
  }
  static Bounds range(const Over& over) { return magnitude(over.a); }
  static HWY_INLINE V kernel(V x) { return hn::Abs(x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
