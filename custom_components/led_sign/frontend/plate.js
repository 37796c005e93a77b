// The black plate in front of the LEDs, with a round window for each.

const PLATE = "#08080a";
const SMALLEST_PITCH = 2.5;
const RADIUS = 0.43;

/**
 * Draws the plate at the canvas's own resolution. LEDs too small for windows get none.
 * @param {HTMLCanvasElement} canvas
 * @param {number} columns
 * @param {number} rows
 */
export function drawPlate(canvas, columns, rows) {
  const context = canvas.getContext("2d");
  const pitch = canvas.width / columns;
  if (!context || pitch < SMALLEST_PITCH) return;

  const row = document.createElement("canvas");
  row.width = canvas.width;
  row.height = Math.ceil(pitch);
  const dots = row.getContext("2d");
  if (!dots) return;
  dots.fillStyle = "#fff";
  for (let column = 0; column < columns; column++) {
    dots.beginPath();
    dots.arc((column + 0.5) * pitch, pitch / 2, pitch * RADIUS, 0, 2 * Math.PI);
    dots.fill();
  }
  const stampRows = () => {
    for (let y = 0; y < rows; y++) context.drawImage(row, 0, (y * canvas.height) / rows);
  };

  context.fillStyle = PLATE;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.globalCompositeOperation = "destination-out";
  stampRows();
  // An unlit LED still catches some light.
  context.globalCompositeOperation = "source-over";
  context.globalAlpha = 0.11;
  stampRows();
}
