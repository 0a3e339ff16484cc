namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::either> {
  static constexpr FunctionFacts kFacts{"or",
                                        "1 if either condition holds",
                                        Syntax::logic,
                                        Growth::at_most_proportional,
                                        Units::any_to_pure,
                                        2};

  static double value(double a, double b) { return a != 0 || b != 0 ? 1 : 0; }
  // Followed only to learn whether a comparison sits on its jump.
  static Partial partial(const At& /*at*/) { return 1; }
  static Bounds range(const Over& /*over*/) { return {0, 1}; }
  static HWY_INLINE V kernel(V a, V b) { return truth(a, b, hn::Or(a != all(0), b != all(0))); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
