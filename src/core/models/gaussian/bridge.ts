import type { RandomStream } from "../../math/random";
import { type Cholesky, cholesky, GaussianPaths } from "./dynamics";
import type { Moments } from "./factors";

type Triple = readonly [x: number, y: number, integral: number];

/** A part of the end that holds less than this share of its variance tells nothing but rounding. */
const NO_NEWS = 1e-10;

/** Paths that go back over a step which others have taken, and end where those did. Each step has its exact law. */
export class GaussianBridge extends GaussianPaths {
  /** Starts from where `ends` is now. Move that on before this. */
  constructor(private readonly ends: GaussianPaths) {
    super(ends.model, ends.size);
    this.factors.forEach((values, i) => values.set(ends.factors[i]));
    this.integrals.set(ends.integrals);
    this.time = ends.time;
    this.moments = ends.moments;
  }

  override advance(to: number, random: RandomStream): void {
    const { model, time, size, integrals, ends, hasSecondFactor } = this;
    if (to === time) return;
    const [xs, ys] = this.factors;
    const [endXs, endYs] = ends.factors;
    const endIntegrals = ends.integrals;
    const [decay, load] = [model.decay(time, to), model.loadings(time, to)];
    const [wholeDecay, wholeLoad] = [model.decay(time, ends.time), model.loadings(time, ends.time)];
    const { pulls, noise } = this.lawOfStep(to);
    const [[xx, xy, xI], [yx, yy, yI], [Ix, Iy, II]] = pulls;
    const { x1, y1, y2, i1, i2, i3 } = noise;
    const normals = this.normals(random);
    // With one factor, two thirds of the terms are 0.
    for (let path = 0; !hasSecondFactor && path < size; path++) {
      const x = xs[path];
      const gapX = endXs[path] - wholeDecay.x * x;
      const gapI = endIntegrals[path] - integrals[path] - wholeLoad.x * x;
      const first = normals[2 * path];
      xs[path] = decay.x * x + xx * gapX + xI * gapI + x1 * first;
      integrals[path] += load.x * x + Ix * gapX + II * gapI + (i1 * first + i3 * normals[2 * path + 1]);
    }
    for (let path = 0, next = 0; hasSecondFactor && path < size; path++) {
      const x = xs[path];
      const y = ys[path];
      const gapX = endXs[path] - wholeDecay.x * x;
      const gapY = endYs[path] - wholeDecay.y * y;
      const gapI = endIntegrals[path] - integrals[path] - wholeLoad.x * x - wholeLoad.y * y;
      const first = normals[next++];
      const second = normals[next++];
      const fresh = i1 * first + i2 * second + i3 * normals[next++];
      xs[path] = decay.x * x + xx * gapX + xy * gapY + xI * gapI + x1 * first;
      ys[path] = decay.y * y + yx * gapX + yy * gapY + yI * gapI + y1 * first + y2 * second;
      integrals[path] += load.x * x + load.y * y + Ix * gapX + Iy * gapY + II * gapI + fresh;
    }
    this.moments = model.moments(time, to, this.moments);
    this.time = to;
  }

  /** The regression of the step's shock to (x, y, I) on the whole shock up to the end, and what that leaves unknown. */
  private lawOfStep(to: number): { pulls: Triple[]; noise: Cholesky } {
    const { model, time, ends } = this;
    const step = model.moments(time, to);
    const whole = model.moments(to, ends.time, step);
    const [decay, load] = [model.decay(to, ends.time), model.loadings(to, ends.time)];
    const { x1, y1, y2, i1, i2, i3 } = cholesky(whole);
    const over = (pivot: number, variance: number): number => (pivot * pivot > NO_NEWS * variance ? 1 / pivot : 0);
    const [overX, overY, overI] = [over(x1, whole.xx), over(y2, whole.yy), over(i3, whole.II)];

    const rows: Triple[] = [
      [step.xx, step.xy, step.xI],
      [step.xy, step.yy, step.yI],
      [step.xI, step.yI, step.II],
    ];
    // Each shock's loadings on the three independent variables that make up the end.
    const [onX, onY, onI] = rows.map(([x, y, integral]): Triple => {
      const first = decay.x * x * overX;
      const second = (decay.y * y - y1 * first) * overY;
      return [first, second, (integral + load.x * x + load.y * y - i1 * first - i2 * second) * overI];
    });
    const pulls = [onX, onY, onI].map(([first, second, third]): Triple => {
      const integral = third * overI;
      const y = (second - i2 * integral) * overY;
      return [(first - y1 * y - i1 * integral) * overX, y, integral];
    });
    const dot = (p: Triple, q: Triple): number => p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
    const left: Moments = {
      xx: Math.max(step.xx - dot(onX, onX), 0),
      xy: step.xy - dot(onX, onY),
      yy: Math.max(step.yy - dot(onY, onY), 0),
      xI: step.xI - dot(onX, onI),
      yI: step.yI - dot(onY, onI),
      II: Math.max(step.II - dot(onI, onI), 0),
    };
    return { pulls, noise: cholesky(left) };
  }
}
