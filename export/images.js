/**
 * `lerp` for every pixel of an ImageData. Either of `a` and `b` may be one colour, and `t` may be a mask with a number
 * for each pixel. Each colour's share is weighted by its alpha. The result goes into `out`, which may be `a` or `b`.
 */
export function lerpImage(a, b, t, out) {
  return mixImages(a, b, t, out, false);
}

/** `brush` for every pixel, with the arguments of `lerpImage`. The paint is laid over, so alpha only grows. */
export function brushImage(under, paint, coverage, out) {
  return mixImages(under, paint, coverage, out, true);
}

const SHARE_OF_BYTE = tableOf(256, (level) => level / 255);
const isBytes = (data) => /^\[object Uint8(Clamped)?Array\]$/.test(Object.prototype.toString.call(data));
const isImage = (value) => value?.data !== undefined;

function mixImages(a, b, t, out, isSoft) {
  const { width, height } = sizeOf(out === undefined ? [a, b].filter(isImage) : [...[a, b].filter(isImage), out]);
  const count = width * height, mask = typeof t === "object" ? checkedMask(t, count) : null;
  const even = mask ? 0 : checkedShare(t), hasBytes = isBytes(mask);
  const one = isImage(a) ? a.data : null, other = isImage(b) ? b.data : null;
  const first = one ? FIRST : latentOf(a, FIRST), second = other ? SECOND : latentOf(b, SECOND);
  const firstAlpha = alphaOf(a), secondAlpha = alphaOf(b);
  const result = out ?? blankImage(width, height), data = result.data;

  for (let pixel = 0, at = 0; pixel < count; pixel++, at += 4) {
    const share = !mask ? even : hasBytes ? SHARE_OF_BYTE[mask[pixel]] : mask[pixel];
    const opacity = other ? other[at + 3] : secondAlpha, laid = isSoft ? 255 * eased((share * opacity) / 255) : share * opacity;
    const alpha = laid + (1 - (isSoft ? laid / 255 : share)) * (one ? one[at + 3] : firstAlpha);
    const weight = alpha > 0 ? laid / alpha : isSoft ? 0 : share;
    const whole = weight === 0 ? one : weight === 1 ? other : null;
    if (whole) {
      for (let i = 0; i < 3; i++) data[at + i] = whole[at + i];
    } else {
      if (one) encode(one[at], one[at + 1], one[at + 2], FIRST);
      if (other) encode(other[at], other[at + 1], other[at + 2], SECOND);
      mixPair(first, second, weight);
      for (let i = 0; i < 3; i++) data[at + i] = rounded(LEVELS[i]);
    }
    data[at + 3] = rounded(alpha);
  }
  return result;
}

function blankImage(width, height) {
  if (typeof ImageData === "function") return new ImageData(width, height);
  return { data: new Uint8ClampedArray(4 * width * height), width, height };
}

function sizeOf(images) {
  if (!images.length) throw new TypeError("Give at least one ImageData.");
  const [first] = images;
  for (const image of images) {
    if (!isBytes(image?.data) || image.data.length !== 4 * image.width * image.height) {
      throw new TypeError("An image has a width, a height, and data with four bytes for each pixel.");
    }
    if ((image.colorSpace ?? "srgb") !== "srgb") {
      throw new TypeError(`An image must be in sRGB, not ${image.colorSpace}. Pass { colorSpace: "srgb" } to getImageData.`);
    }
    if (image.width !== first.width || image.height !== first.height) {
      throw new RangeError(`The images differ in size: ${first.width}x${first.height} and ${image.width}x${image.height}.`);
    }
  }
  return first;
}

// All of it is checked first, so that a bad mask leaves `out` as it was.
function checkedMask(mask, count) {
  if (mask?.length !== count) throw new RangeError(`A mask has one number for each of the ${count} pixels.`);
  if (!isBytes(mask)) for (let pixel = 0; pixel < count; pixel++) checkedShare(mask[pixel]);
  return mask;
}
