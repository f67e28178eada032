//! The Gregorian calendar, continued backwards through the year 0.

const DAYS_IN_400_YEARS: i128 = 146_097;

pub fn days_in_month(year: i64, month: u8) -> u8 {
    match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

// Years are counted from March, which puts the leap day last.

fn days_before_year(year_of_era: i32) -> i32 {
    year_of_era * 365 + year_of_era / 4 - year_of_era / 100
}

fn days_before_month(months_since_march: i32) -> i32 {
    (153 * months_since_march + 2) / 5
}

/// Days since 1 March of the year 0.
pub fn day_number(year: i64, month: u8, day: u8) -> i128 {
    let year = year.saturating_sub(i64::from(month <= 2));
    let in_era = days_before_year(year.rem_euclid(400) as i32)
        + days_before_month((i32::from(month) + 9) % 12)
        + i32::from(day - 1);
    i128::from(year.div_euclid(400)) * DAYS_IN_400_YEARS + i128::from(in_era)
}

/// The inverse of `day_number`, if the year fits.
pub fn date_of(day_number: i128) -> Option<(i64, u8, u8)> {
    let in_era = day_number.rem_euclid(DAYS_IN_400_YEARS) as i32;
    let year_of_era = (in_era - in_era / 1460 + in_era / 36_524 - in_era / 146_096) / 365;
    let in_year = in_era - days_before_year(year_of_era);
    let months_since_march = (5 * in_year + 2) / 153;
    let month = (months_since_march + 2) % 12 + 1;
    let day = in_year - days_before_month(months_since_march) + 1;
    let year = day_number.div_euclid(DAYS_IN_400_YEARS) * 400
        + i128::from(year_of_era)
        + i128::from(month <= 2);
    Some((year.try_into().ok()?, month as u8, day as u8))
}
