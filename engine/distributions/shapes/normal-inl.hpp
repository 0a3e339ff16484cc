namespace gumshoe::engine::HWY_NAMESPACE {

template <>
struct DefineShape<Shape::normal> {
  static constexpr ShapeFacts kFacts{"normal",
                                     "a value and its standard uncertainty (JCGM 101, 6.4.7)",
                                     Width::u_or_expanded,
                                     "",
                                     Sign::any,
                                     10,
                                     {3, 2}};

  static ShapeFigures figures(const ShapeParameters& p) { return {p.value, p.width}; }
  static Bounds support(const Distribution& /*d*/) { return kAnything; }
  static ShapeMoments moments(const Distribution& /*d*/) { return {0, 0}; }
  static double quantile(const Distribution& /*d*/, NormalScore at) { return at.z; }
  static Characteristic characteristic(const Distribution& /*d*/, double t) {
    return std::exp(-t * t / 2);
  }
  static double envelope(const Distribution& /*d*/, double t) { return std::exp(-t * t / 2); }

  static void draw(const Stream& stream, const Distribution& distribution, double* block) {
    VectorPcg pcg(stream);
    fill_normal(pcg, distribution.value(), distribution.u(), block, kBlock);
  }
};

}  // namespace gumshoe::engine::HWY_NAMESPACE
