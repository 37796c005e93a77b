// The picture of an item, from Home Assistant's media picker.

import { t } from "../../strings.js";
import { picker } from "./form.js";

/** @import { App, Fields } from "../types.js" */

const UPLOAD = /^media-source:\/\/image_upload\/(\w+)$/;

/**
 * Only the source is kept, since the picker's thumbnails may hold a token.
 * @param {Fields} item
 */
function read({ image }) {
  if (typeof image !== "string" || !image) return image || undefined;
  if (/\{[{%]/.test(image)) return image;
  const upload = UPLOAD.exec(image);
  const metadata = upload
    ? { title: t("editor_uploaded_picture"), thumbnail: `/api/image/serve/${upload[1]}/256x256` }
    : { title: image.split("/").at(-1), media_class: "image" };
  return { media_content_id: image, media_content_type: "image/*", metadata };
}

/**
 * @param {App} app
 * @param {(item: Fields) => unknown} [when]
 */
export const pictureField = (app, when) =>
  picker(
    app,
    "image",
    { media: { accept: ["image/*"], image_upload: true, hide_content_type: true } },
    { read, write: (value) => ({ image: value?.media_content_id ?? value ?? "" }), when },
  );
