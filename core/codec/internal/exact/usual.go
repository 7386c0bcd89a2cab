package exact

// usual reads the spellings that fill logs, 2024-01-31T13:00:00 and 02:03:04,
// faster than the general way and with the same result. It reports false for anything else.
func usual(text []byte) (Value, bool) {
	const date, clock = len("2024-01-31T"), len("02:03:04")
	if len(text) == date+clock+1 && text[date+clock] == 'Z' {
		text = text[:date+clock]
	}
	if len(text) != clock && len(text) != date+clock {
		return Value{}, false
	}
	day, hms := text[:len(text)-clock], text[len(text)-clock:]
	h, m, s := twoDigits(hms), twoDigits(hms[3:]), twoDigits(hms[6:])
	if hms[2] != ':' || hms[5] != ':' || h > 23 || m > 59 || s > 59 {
		return Value{}, false
	}
	value := Value{Time: Time{Whole: h*3600 + m*60 + s}, Unit: Second}
	if len(day) == 0 {
		return value, true
	}
	century, years, month, d := twoDigits(day), twoDigits(day[2:]), twoDigits(day[5:]), twoDigits(day[8:])
	if day[4] != '-' || day[7] != '-' || day[10] != 'T' && day[10] != ' ' ||
		century < 10 || century > 99 || years > 99 || month < 1 || month > 12 || d < 1 || d > shortestMonths[month-1] {
		return Value{}, false
	}
	// Counting years from March puts the leap day last.
	year := century*100 + years
	if month < 3 {
		year, month = year-1, month+12
	}
	const toFirstMarch = 60
	days := year*365 + year/4 - year/100 + year/400 + (153*(month-3)+2)/5 + d - 1 + toFirstMarch
	value.Whole, value.Dated = value.Whole+days*86_400, true
	return value, true
}

var shortestMonths = [12]int64{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}

// twoDigits is above 99 unless text begins with two digits.
func twoDigits(text []byte) int64 {
	tens, ones := text[0]-'0', text[1]-'0'
	if tens > 9 || ones > 9 {
		return 100
	}
	return int64(tens*10 + ones)
}
