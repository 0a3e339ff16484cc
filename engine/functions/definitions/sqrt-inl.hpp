namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::sqrt> {
  static constexpr FunctionFacts kFacts{"sqrt",       "the square root", Syntax::call,
                                        Growth::root, Units::root,       6};

  static double value(double x) { return std::sqrt(x); }
  static Partial partial(const At& at) { return 0.5 / at.y; }
  static Bounds range(const Over& over) { return monotone(value, within(over.a, 0, HUGE_VAL)); }
  static HWY_INLINE V kernel(V x) { return hn::Sqrt(x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
