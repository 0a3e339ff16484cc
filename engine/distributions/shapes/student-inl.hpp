namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct DefineShape<Shape::student> {
  static constexpr ShapeFacts kFacts{
      "student",
      "a mean of few readings, or a u with degrees of freedom (JCGM 101, 6.4.9)",
      Width::u_or_expanded,
      "",
      Sign::any,
      22,
      {5, 2, 0, 20}};

  static ShapeFigures figures(const ShapeParameters& p) { return {p.value, p.width}; }
  static Bounds support(const Distribution& /*d*/) { return kAnything; }
  static ShapeMoments moments(const Distribution& d) {
    const double dof = d.dof();
    return {0, dof > 4 ? 6 / (dof - 4) : HUGE_VAL, dof > 2 ? std::sqrt(dof / (dof - 2)) : HUGE_VAL};
  }
  static double quantile(const Distribution& d, NormalScore at) {
    return std::copysign(student_quantile(at.tail, d.dof()), at.z);
  }
  static Characteristic characteristic(const Distribution& d, double t) { return envelope(d, t); }
  static double envelope(const Distribution& d, double t) {
    return std::exp(student_log_characteristic(d.dof(), t));
  }

  // Bailey (1994), without rejection: t = sin(πv)·√(ν(w^(−2/ν) − 1)).
  static void draw(const Stream& stream, const Distribution& distribution, double* block) {
    VectorPcg pcg(stream);
    const double factor = -2 * log2e / distribution.dof();
    HWY_ALIGN double exponents[kBlock];
    HWY_ALIGN double angles[kBlock];
    fill_reduced_logs(pcg, exponents, block, angles, kBlock);
    for (std::size_t i = 0; i < kBlock; i += kBundleLanes) {
      store(scaled_log({load_numbers(exponents + i), load_numbers(block + i)}, factor), block + i);
      if constexpr (!kRootsWait) finish_words(angles + i);
    }
    for (std::size_t i = 0; i < kBlock; i += kBundleLanes)
      store(two_to_the(load_numbers(block + i), 1), block + i);
    const Numbers scale = number(distribution.u() * std::sqrt(distribution.dof()));
    const Numbers value = number(distribution.value());
    const auto finish = [&](std::size_t i, Bits words) GUMSHOE_INLINE_LAMBDA {
      const Numbers radius = square_root(load_numbers(block + i));
      store(mul_add(radius, sin_pi(angle(words)) * scale, value), block + i);
    };
    if constexpr (kRootsWait) return pcg.for_each(kBlock, finish);
    for (std::size_t i = 0; i < kBlock; i += kBundleLanes)
      finish(i, bits_of(load_numbers(angles + i)));
  }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
