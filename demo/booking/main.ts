import { showDemoBar } from "../common/demo-bar";
import { byId, element, field, redraw } from "../common/dom";
import {
  type Booking,
  BookingRequest,
  book,
  cancel,
  dayFromToday,
  findSlots,
  Search,
  type Slot,
  schedule,
  TIMES,
} from "./schedule";
import { handleForm } from "./tool-form";

const findForm = byId<HTMLFormElement>("find");
const bookForm = byId<HTMLFormElement>("book");
const booked = byId("booked");
let search: Search = { date: dayFromToday(1), guests: 2 };

const dayName = (date: string): string =>
  new Date(`${date}T12:00`).toLocaleDateString("en", { weekday: "long", month: "long", day: "numeric" });

function slotButton({ time, freePlaces }: Slot): HTMLElement {
  const chosen = field(bookForm, "date").value === search.date && field(bookForm, "time").value === time;
  function onclick(): void {
    for (const [name, value] of Object.entries({ ...search, time })) field(bookForm, name).value = String(value);
    draw();
    field(bookForm, "name").focus();
  }
  const places = element("span", { className: "muted" }, `${freePlaces} free`);
  return element(
    "li",
    {},
    element("button", { id: `slot-${time}`, ariaPressed: String(chosen), onclick }, time, places),
  );
}

function bookingLine({ reference, date, time, name, guests, price }: Booking): HTMLElement {
  function onclick(): void {
    cancel(reference);
    booked.textContent = `${reference} is cancelled.`;
  }
  return element(
    "li",
    { className: "row" },
    element(
      "div",
      {},
      element("strong", {}, `${dayName(date)}, ${time}`),
      element("p", { className: "muted" }, `${reference} · ${name}, party of ${guests} · $${price}`),
    ),
    element("button", { ariaLabel: `Cancel ${reference}`, onclick }, "Cancel"),
  );
}

function draw(): void {
  const slots = findSlots(search);
  const asked = `${dayName(search.date)}, party of ${search.guests}`;
  byId("found").textContent = slots.length ? asked : `${asked}: nothing is free. Try another day.`;
  redraw(byId("slots"), slots.map(slotButton));

  const { bookings } = schedule.get();
  redraw(byId("bookings"), bookings.map(bookingLine));
  byId("no-bookings").hidden = bookings.length > 0;
}

showDemoBar("run book_slot: it fills in the form and leaves the last click to you");
byId("time").append(...TIMES.map((time) => new Option(time, time)));
for (const form of [findForm, bookForm])
  Object.assign(field(form, "date"), { min: dayFromToday(0), defaultValue: search.date });

handleForm(findForm, byId("find-problem"), Search, (asked) => {
  search = asked;
  draw();
  return { ...search, slots: findSlots(search) };
});

handleForm(bookForm, byId("book-problem"), BookingRequest, (request) => {
  booked.textContent = "";
  const booking = book(request);
  booked.textContent = `You're booked. Your reference is ${booking.reference}.`;
  return booking;
});

bookForm.addEventListener("input", draw);
schedule.watch(draw);
