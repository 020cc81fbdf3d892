//! Reading a distribution from JSON.

use std::cell::RefCell;

use serde::de::{IgnoredAny, MapAccess, SeqAccess};

use super::weight::take_weight;
use super::{Form, Named, Order, Weighted, row_name};
use crate::formats::json::{self, Keys, ListOf, Read, Shape, Text, refuse, take_version};
use crate::market::{Side, described};

pub(super) fn read(text: &str) -> crate::Result<Form> {
    let trail = Trail::default();
    json::read(text, Document(&trail), || Some(trail.0.borrow().join(", ")).filter(|place| !place.is_empty()))
}

/// The agent and the row that are being read, from the outside in. After a fault, those at fault.
#[derive(Default)]
struct Trail(RefCell<Vec<String>>);

impl Trail {
    fn within<T, E>(&self, place: String, read: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        self.0.borrow_mut().push(place);
        let value = read()?;
        self.0.borrow_mut().pop();
        Ok(value)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Side(Side),
    Profiles,
    Version,
    Name,
    Comment,
}

const EMPLOYERS: (&str, Key) = ("employers", Key::Side(Side::Employer));
const APPLICANTS: (&str, Key) = ("applicants", Key::Side(Side::Applicant));

struct Document<'a>(&'a Trail);

impl Shape for Document<'_> {
    type Value = Form;
    const EXPECTED: &'static str = "an object with employers and applicants, or profiles";

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<Form, A::Error> {
        let mut keys = Keys::new(&[
            EMPLOYERS,
            APPLICANTS,
            ("profiles", Key::Profiles),
            ("version", Key::Version),
            ("name", Key::Name),
            ("comment", Key::Comment),
        ]);
        let (trail, mut agents, mut profiles) = (self.0, Vec::new(), None);
        while let Some(key) = keys.next(&mut object)? {
            match key {
                Key::Side(side) => {
                    let each = Rows { noun: "order", each: WeightedOrder, trail };
                    agents.extend(object.next_value_seed(Read(Agents { side, each, trail }))?);
                }
                Key::Profiles => {
                    let rows = Rows { noun: "profile", each: WeightedProfile(trail), trail };
                    profiles = Some(object.next_value_seed(Read(rows))?);
                }
                Key::Version => take_version(&mut object)?,
                Key::Name | Key::Comment => drop(object.next_value::<IgnoredAny>()?),
            }
        }
        match profiles {
            None => Ok(Form::Agents(agents)),
            Some(_) if keys.has(EMPLOYERS.1) || keys.has(APPLICANTS.1) => Err(refuse(
                "there are weights both for whole profiles and for single agents",
                "keep either \"profiles\", or \"employers\" and \"applicants\"",
            )),
            Some(profiles) => Ok(Form::Profiles(profiles)),
        }
    }
}

/// A value for each agent of a side.
struct Agents<'a, S> {
    side: Side,
    each: S,
    trail: &'a Trail,
}

impl<S: Shape + Copy> Shape for Agents<'_, S> {
    type Value = Vec<Named<S::Value>>;
    const EXPECTED: &'static str = "an object with a key for each agent";

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let (Self { side, each, trail }, mut agents) = (self, Vec::new());
        while let Some(name) = object.next_key::<String>()? {
            let value = trail.within(described(side, &name), || object.next_value_seed(Read(each)))?;
            agents.push(Named { side, name, value });
        }
        Ok(agents)
    }
}

/// Weighted rows, which errors name by their number.
#[derive(Clone, Copy)]
struct Rows<'a, S> {
    noun: &'static str,
    each: S,
    trail: &'a Trail,
}

impl<S: Shape + Copy> Shape for Rows<'_, S> {
    type Value = Vec<S::Value>;
    const EXPECTED: &'static str = "a list of objects, each with its \"weight\"";

    fn list<'de, A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let (Self { noun, each, trail }, mut rows) = (self, Vec::new());
        while let Some(row) =
            trail.within(row_name(noun, rows.len()), || list.next_element_seed(Read(each)))?
        {
            rows.push(row);
        }
        Ok(rows)
    }
}

#[derive(Clone, Copy)]
struct WeightedOrder;

impl Shape for WeightedOrder {
    type Value = Weighted<Order>;
    const EXPECTED: &'static str = "an object with the keys order and weight";

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let (mut keys, mut order, mut weight) =
            (Keys::new(&[("order", true), ("weight", false)]), None, None);
        while let Some(is_order) = keys.next(&mut object)? {
            if is_order {
                order = Some(object.next_value_seed(Read(Names))?);
            } else {
                weight = Some(take_weight(&mut object)?);
            }
        }
        Ok((required(order, "order")?, required(weight, "weight")?))
    }
}

#[derive(Clone, Copy)]
struct WeightedProfile<'a>(&'a Trail);

impl Shape for WeightedProfile<'_> {
    type Value = Weighted<Vec<Named<Order>>>;
    const EXPECTED: &'static str = "an object with the keys employers, applicants and weight";

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let mut keys = Keys::new(&[
            ("employers", Some(Side::Employer)),
            ("applicants", Some(Side::Applicant)),
            ("weight", None),
        ]);
        let (mut agents, mut weight) = (Vec::new(), None);
        while let Some(key) = keys.next(&mut object)? {
            if let Some(side) = key {
                agents.extend(object.next_value_seed(Read(Agents { side, each: Names, trail: self.0 }))?);
            } else {
                weight = Some(take_weight(&mut object)?);
            }
        }
        Ok((agents, required(weight, "weight")?))
    }
}

#[derive(Clone, Copy)]
struct Names;

impl Shape for Names {
    type Value = Order;
    const EXPECTED: &'static str = "a list of names, best first";

    fn list<'de, A: SeqAccess<'de>>(self, list: A) -> Result<Order, A::Error> {
        ListOf(Text).list(list)
    }
}

fn required<T, E: serde::de::Error>(value: Option<T>, key: &str) -> Result<T, E> {
    value.ok_or_else(|| refuse(format_args!("the key \"{key}\" is missing"), "add it"))
}
