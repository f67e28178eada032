//! The terms that one request computes and the store does not have.
//!
//! Their ids are hashes, so they are the same whichever thread comes first.

use super::{Id, Tag, Terms, hash, keys, tag_of};
use crate::Map;
use crate::parallel::locked;
use std::sync::{Mutex, MutexGuard, OnceLock};
use values::Value;

const SHARDS: usize = 64;

type Shard = Map<Id, Value<'static>>;

#[derive(Default)]
pub struct Computed {
    shards: OnceLock<Vec<Mutex<Shard>>>,
}

impl Computed {
    fn shard(&self, id: Id) -> MutexGuard<'_, Shard> {
        let make = || (0..SHARDS).map(|_| Mutex::default()).collect();
        locked(&self.shards.get_or_init(make)[id.index() % SHARDS])
    }

    pub fn is_empty(&self) -> bool {
        self.shards.get().is_none()
    }

    pub fn intern(&self, value: Value<'_>, terms: &Terms) -> Id {
        let value = value.canonical();
        if let Some(id) = Id::inline(&value) {
            return id;
        }
        let key_of = |value: &Value<'_>| {
            let mut key = String::with_capacity(64);
            keys::write(value, &mut key);
            (tag_of(value), key)
        };
        let key = key_of(&value);
        let hash = hash(&key.1);
        if let Some(id) = terms.find(key.0, &key.1, hash) {
            return id;
        }
        let mut id = Id::new(Tag::Computed, hash);
        loop {
            let mut shard = self.shard(id);
            match shard.get(&id) {
                Some(known) if key_of(known) == key => return id,
                Some(_) => id = Id::new(Tag::Computed, id.payload() + 1),
                None => {
                    shard.insert(id, value.into_owned());
                    return id;
                }
            }
        }
    }

    pub fn value(&self, id: Id) -> Value<'static> {
        self.shard(id)[&id].clone()
    }

    /// For reading without locks, once the request is over.
    pub fn into_map(self) -> Shard {
        let shards = self.shards.into_inner().unwrap_or_default();
        let take = |shard: &Mutex<Shard>| std::mem::take(&mut *locked(shard));
        shards.iter().flat_map(take).collect()
    }
}
