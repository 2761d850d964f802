import sharp from "sharp";
import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";

const GPS = {
  GPSLatitudeRef: "N",
  GPSLatitude: "51/1 30/1 987654/100000",
  GPSLongitudeRef: "W",
  GPSLongitude: "0/1 7/1 4366/100",
};
const XMP = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
  <rdf:Description xmlns:exif="http://ns.adobe.com/exif/1.0/" exif:GPSLatitude="51,30.98765N"/></rdf:RDF></x:xmpmeta>`;

const photo = (format) =>
  sharp({ create: { width: 40, height: 20, channels: 3, background: "teal" } })
    .withMetadata({ orientation: 6 })
    .withExifMerge({ IFD3: GPS })
    .withXmp(XMP)
    .toFormat(format)
    .toBuffer();

async function shared(filename, bytes) {
  const core = startCore();
  const file = await core.upload(filename, bytes);
  await core.create({ visibility: "PROTECTED", attachments: [file] });
  const read = async (client, headers) =>
    Buffer.from(await (await client.fetch(`/file/${file.name}`, { headers })).arrayBuffer());
  return {
    own: await read(core),
    others: await read(core.user("kim")),
    part: (range) => read(core.user("kim"), { Range: `bytes=${range}` }),
  };
}

/** 987654, in either byte order, or the same in XMP. */
const tellsPlace = ({ exif = Buffer.alloc(0), xmp = "" }) => [
  /06120f00|000f1206/.test(exif.toString("hex")),
  String(xmp).includes("98765"),
];

test.each(["jpeg", "webp", "avif", "png"])(
  "a %s keeps its place for its owner, and loses it for others",
  async (format) => {
    const original = await photo(format);
    const { own, others, part } = await shared(`photo.${format}`, original);
    expect(own.equals(original)).toBe(true);
    const [before, after] = [await sharp(own).metadata(), await sharp(others).metadata()];
    expect([tellsPlace(before), tellsPlace(after)]).toEqual([
      [true, true],
      [false, false],
    ]);
    expect((await sharp(others).raw().toBuffer()).equals(await sharp(own).raw().toBuffer())).toBe(true);
    if (format !== "png") expect(after.orientation).toBe(before.orientation);
    expect(Buffer.concat([await part("0-199"), await part("200-")]).equals(others)).toBe(true);
  },
);

test("a video loses the coordinates in its header, and none of its frames", async () => {
  const box = (type, content) =>
    Buffer.concat([Buffer.from([0, 0, 0, content.length + 8]), Buffer.from(type, "latin1"), Buffer.from(content)]);
  const place = "+51.5074-000.1278/";
  const { others } = await shared(
    "clip.mp4",
    Buffer.concat([box("ftyp", "isom0000"), box("mdat", place), box("moov", box("©xyz", place))]),
  );
  expect(others.toString("latin1").match(/\+[\d.-]+/g)).toEqual(["+51.5074-000.1278", "+00.0000-000.0000"]);
});
