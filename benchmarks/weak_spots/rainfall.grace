// Writes a file of weather reports in several scripts, then reads it line by line and totals the rain of each city.

import "io" as io

def scale = 130
def path = "weak_spots_rainfall.grace.tmp"
def cities = ["Αθήνα", "Київ", "東京", "Łódź", "İzmir", "서울", "Bergen"]
def skies = ["ясно ☀", "συννεφιά ☁", "大雨 ☂", "śnieg ❄", "fog"]

var page := ""
for (1..4000) do { day ->
    page := page ++ "{cities.at((day % 7) + 1)};{day};{(day * day) % 83};{skies.at((day % 5) + 1)}\n"
}
def archive = io.open(path, "w")
repeat (scale) times { archive.write(page) }
archive.close

def rain = dictionary.empty
var snowyDays := 0
def reports = io.open(path, "r")
while { reports.hasNext } do {
    def fields = reports.nextLine.split ";"
    def city = fields.first
    rain.at(city) put(rain.at(city) ifAbsent { 0 } + fields.third.asNumber)
    if (fields.fourth.endsWith "❄") then { snowyDays := snowyDays + 1 }
}
reports.close
io.unlink(path)

def wettest = rain.bindings.sortedBy { a, b -> b.value - a.value }.first
print "{wettest.key} is the wettest of {rain.size} cities, with {wettest.value} mm; {snowyDays} days of snow"
