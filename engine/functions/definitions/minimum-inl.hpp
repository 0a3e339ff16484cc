namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::minimum> {
  static constexpr FunctionFacts kFacts{"min",
                                        "the least argument",
                                        Syntax::call_of_one_or_more,
                                        Growth::at_most_proportional,
                                        Units::alike,
                                        2};

  static double value(double a, double b) { return std::min(a, b); }
  static Partial partial(const At& at) {
    if (at.a.value == at.b.value) return Partial::Kind::kink;
    if ((at.first() ? at.a : at.b).value != at.y.value) return Partial::Kind::no_effect;
    return 1;
  }
  static Bounds range(const Over& over) { return monotone(value, over.a, over.b); }
  static HWY_INLINE V kernel(V a, V b) { return if_defined(a, b, hn::IfThenElse(b < a, b, a)); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
