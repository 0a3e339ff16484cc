namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct Define<Op::tanh> {
  static constexpr FunctionFacts kFacts{"tanh",       "the hyperbolic tangent",
                                        Syntax::call, Growth::at_most_proportional,
                                        Units::pure,  20};

  static double value(double x) { return std::tanh(x); }
  static Partial partial(const At& at) {
    return std::abs(at.a.value) > 300 ? 0 : pow(cosh(at.a), -2);
  }
  static Bounds range(const Over& over) { return monotone(value, over.a); }
  static HWY_INLINE V kernel(V x) { return sleef::tanh(x); }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
