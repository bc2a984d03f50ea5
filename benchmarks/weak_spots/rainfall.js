// Writes a file of weather reports in several scripts, then reads it line by line and totals the rain of each city.

const fs = require("node:fs");

const scale = 130;
const path = "weak_spots_rainfall.js.tmp";
const cities = ["Αθήνα", "Київ", "東京", "Łódź", "İzmir", "서울", "Bergen"];
const skies = ["ясно ☀", "συννεφιά ☁", "大雨 ☂", "śnieg ❄", "fog"];

let page = "";
for (let day = 1; day <= 4000; day++) page += `${cities[day % 7]};${day};${(day * day) % 83};${skies[day % 5]}\n`;
const archive = fs.openSync(path, "w");
for (let i = 0; i < scale; i++) fs.writeSync(archive, page);
fs.closeSync(archive);

const rain = new Map();
let snowyDays = 0;
const reports = require("node:readline").createInterface({ input: fs.createReadStream(path, "utf8") });
reports.on("line", (line) => {
  const [city, , millimetres, sky] = line.split(";");
  rain.set(city, (rain.get(city) ?? 0) + Number(millimetres));
  if (sky.endsWith("❄")) snowyDays++;
});
reports.on("close", () => {
  fs.unlinkSync(path);
  const [city, total] = [...rain].sort((a, b) => b[1] - a[1])[0];
  console.log(`${city} is the wettest of ${rain.size} cities, with ${total} mm; ${snowyDays} days of snow`);
});
