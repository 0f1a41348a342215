//! A sweep for a terminal: a table, and the law that fits it best.

use std::io::{self, Write};

use super::law;
use super::rows::{Row, Sweep};
use crate::diagnostic::printable;
use crate::report::simulation::estimates::Estimate;
use crate::report::simulation::numbers::{
    EXACT_DIGITS, SAMPLED_DIGITS, at_least, grouped, interval, percent, rounded,
};
use crate::report::simulation::table;
use crate::report::words::counted;
use crate::simulate::growth::{Fit, Fits};

/// More outcomes than this would make the table too wide.
const MOST_OUTCOMES: usize = 4;

pub fn write(out: &mut impl Write, sweep: &Sweep) -> io::Result<()> {
    let Some(first) = sweep.rows.first() else { return Ok(()) };
    let n = &sweep.variable;
    let until = sweep.goal.as_ref().map(|goal| format!(" until {goal}")).unwrap_or_default();
    let each = if sweep.is_parameter { format!("value of the parameter {n}") } else { n.clone() };
    let how = match first.runs.zip(sweep.seed) {
        Some((runs, seed)) => {
            format!("{} for each {each}, seed {seed}", counted(grouped(runs), "run"))
        }
        None => format!("solved exactly for each {each}"),
    };
    writeln!(out, "{}{until}: {how}\n", sweep.title)?;
    write_table(out, sweep)?;
    match sweep.outcomes_seen()[..] {
        [only] => writeln!(out, "Every run ends with {}.", only.phrase)?,
        ref seen if seen.len() > MOST_OUTCOMES => {
            writeln!(out, "There are {} outcomes. --csv has their shares.", seen.len())?;
        }
        _ => {}
    }
    if let Some(goal) = sweep.goal.as_ref().filter(|_| sweep.always_reaches_goal()) {
        writeln!(out, "Every run reaches {goal}.")?;
    } else if sweep.goal.is_some() {
        writeln!(out, "The means are over all runs, however they end.")?;
    }
    if sweep.rows.iter().any(|row| row.estimates.time_is_lower_bound) {
        writeln!(out, "Lower bounds are left out of the fit.")?;
    }
    let growth = sweep.growth();
    if growth.as_ref().is_none_or(|growth| growth.fits.is_empty()) {
        writeln!(out, "A fit takes three positive times, at positive values of {n}.")?;
    }
    growth.map_or(Ok(()), |growth| write_growth(out, sweep, &growth))
}

fn write_table(out: &mut impl Write, sweep: &Sweep) -> io::Result<()> {
    let is_exact = sweep.seed.is_none();
    let number = |value| rounded(value, if is_exact { EXACT_DIGITS } else { SAMPLED_DIGITS });
    let share = |value| if is_exact { number(value) } else { percent(value) };
    let mut rows = vec![Vec::new(); 1 + sweep.rows.len()];
    let mut column = |heading: &str, cell: &dyn Fn(&Row) -> Option<String>| {
        rows[0].push(heading.to_owned());
        for (cells, row) in rows[1..].iter_mut().zip(&sweep.rows) {
            cells.push(cell(row).unwrap_or_default());
        }
    };
    column(&sweep.variable, &|row| Some(grouped(row.value)));
    if sweep.rows.iter().any(|row| i64::try_from(row.agents) != Ok(row.value)) {
        column("agents", &|row| Some(grouped(row.agents)));
    }
    if sweep.rows.iter().any(|row| row.runs != sweep.rows[0].runs) {
        column("runs", &|row| row.runs.map(grouped));
    }
    column(sweep.clock, &|Row { estimates, .. }| {
        Some(at_least(estimates.time_is_lower_bound, number(estimates.time.value)))
    });
    column("95% interval", &|row| Some(interval(row.estimates.time.interval, number)));

    type Show<'a> = &'a dyn Fn(f64) -> String;
    let mut with_interval = |heading: &str, show: Show, of: &dyn Fn(&Row) -> Option<Estimate>| {
        column(heading, &|row| of(row).map(|estimate| show(estimate.value)));
        column("95% interval", &|row| of(row).map(|estimate| interval(estimate.interval, show)));
    };
    if !sweep.always_reaches_goal() {
        with_interval("reached", &share, &|row| row.estimates.reached);
    }
    for (position, watch) in sweep.watches.iter().enumerate() {
        with_interval(&printable(watch), &number, &|row| Some(row.estimates.watched[position]));
    }
    match sweep.outcomes_seen()[..] {
        // Either share of two tells the other.
        [first, second] => {
            let shown = if second.key == "none" { first } else { second };
            with_interval(&shown.phrase, &share, &|row| row.share_of(shown));
        }
        ref seen if (3..=MOST_OUTCOMES).contains(&seen.len()) => {
            for outcome in seen {
                column(&outcome.phrase, &|row| row.share_of(outcome).map(|it| share(it.value)));
            }
        }
        _ => {}
    }
    table::write(out, &rows)
}

fn write_growth(out: &mut impl Write, sweep: &Sweep, growth: &Fits) -> io::Result<()> {
    let (n, clock) = (&sweep.variable, sweep.clock);
    let error = |fit: &Fit| format!("{:.1}%", 100.0 * fit.error);
    if let Some((best, others)) = growth.fits.split_first() {
        let (name, formula) = (law::name(best.law, n), law::formula(best, n, '^'));
        writeln!(
            out,
            "Best fit: {name}, with {clock} ≈ {formula} and an error of {}.",
            error(best)
        )?;
        let mut others = others.to_vec();
        others.sort_by(|one, other| one.error.total_cmp(&other.error));
        let others = others.iter().map(|fit| format!("{} {}", law::name(fit.law, n), error(fit)));
        writeln!(out, "Errors of the others: {}.", others.collect::<Vec<_>>().join(", "))?;
    }
    if growth.is_poor {
        writeln!(out, "No law fits well.")?;
    } else if !growth.rivals.is_empty() {
        let rivals: Vec<_> = growth.rivals.iter().map(|&rival| law::name(rival, n)).collect();
        let remedy =
            if sweep.seed.is_some() { "more runs or a wider range" } else { "a wider range" };
        writeln!(out, "To rule out {}, take {remedy}.", rivals.join(" and "))?;
    }
    let interval = growth.exponent_interval.map(|ends| ends.map(law::exponent).join(" to "));
    let interval = interval.map(|ends| format!(" (95% interval {ends})")).unwrap_or_default();
    writeln!(out, "Exponent of a free power: {}{interval}.", law::exponent(growth.exponent))
}
