namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::select> {
  static constexpr FunctionFacts kFacts{
      "if",           "the second argument where the first holds, and otherwise the third",
      Syntax::choice, Growth::arithmetic,
      Units::alike,   2};

  static double value(double condition, double a, double b) { return condition != 0 ? a : b; }
  // The condition is followed only to learn whether it sits on its jump.
  static Partial partial(const At& at) {
    if (at.first() || (at.argument == 1) == (at.a.value != 0)) return 1;
    return Partial::Kind::no_effect;
  }
  static Bounds range(const Over& over) { return hull(over.b, over.c); }
  static HWY_INLINE V kernel(V condition, V a, V b) {
    return if_defined(condition, condition, hn::IfThenElse(condition != all(0), a, b));
  }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
