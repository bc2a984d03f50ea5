// Types a long manuscript key by key, rubbing out slips and appending a cursor to the text for each redrawing.

const scale = 60;
const passage = "It was late when the ferry came in, and nobody on the quay had thought to bring a lamp. ";

class Manuscript {
  text = "";
  screen = "";

  press(key) {
    this.text += key;
    this.redraw();
  }
  backspace() {
    this.text = this.text.slice(0, -1);
    this.redraw();
  }
  redraw() {
    this.screen = this.text + "_";
  }
}

const draft = new Manuscript();
let slips = 0;
let wrapped = 0;
for (let sentence = 1; sentence <= scale * 100; sentence++) {
  for (let column = 1; column <= passage.length; column++) {
    if ((sentence + column) % 40 === 0) {
      draft.press("#");
      draft.backspace();
      slips++;
    }
    draft.press(passage[column - 1]);
    if (draft.screen.length % 72 === 0) wrapped++;
  }
}
console.log(`${draft.text.length} characters, ${slips} slips, ${wrapped} full lines`);
console.log(draft.screen.slice(-30));
