// The density of each fitted family, in the parameters of fits.csv.

/** Stirling's series, after stepping up to where it is exact to ten digits. */
function logGamma(z) {
  if (z < 10) return logGamma(z + 1) - Math.log(z);
  return (z - 0.5) * Math.log(z) - z + Math.log(2 * Math.PI) / 2 + 1 / (12 * z) - 1 / (360 * z ** 3) + 1 / (1260 * z ** 5);
}

const lognormalDensity = (x, sigma, median) =>
  Math.exp(-((Math.log(x / median) / sigma) ** 2) / 2) / (x * sigma * Math.sqrt(2 * Math.PI));

const DENSITIES = {
  exponential: (x, { scale }) => Math.exp(-x / scale) / scale,
  gamma: (x, { shape, scale }) => Math.exp((shape - 1) * Math.log(x / scale) - x / scale - logGamma(shape)) / scale,
  lognormal: (x, { sigma, median }) => lognormalDensity(x, sigma, median),
  mixture: (x, fit) =>
    fit.weight * lognormalDensity(x, fit.sigma, fit.median) + (1 - fit.weight) * lognormalDensity(x, fit.sigma_2, fit.median_2),
};

/** Even steps up to `high`, and finer ones around each peak, which may be narrower than a step. */
function densitySteps(fit, high) {
  const peaks = [[fit.median, fit.sigma], [fit.median_2, fit.sigma_2], [fit.shape * fit.scale, fit.shape ** -0.5]];
  const even = Array.from({ length: 200 }, (_, index) => (high * (index + 1)) / 200);
  const fine = peaks
    .filter(([centre]) => centre > 0)
    .flatMap(([centre, spread]) => Array.from({ length: 61 }, (_, index) => centre * Math.exp((spread * (index - 30)) / 7.5)));
  return [...even, ...fine].filter((x) => x > high / 2000 && x <= high).sort((a, b) => a - b);
}
