(** Quick access to lists, and loops over classes. *)

From Coq Require Import FMapPositive.
From CrowKimura Require Export Rationals.

Section Lookup.
  Context {A : Type}.

  Fixpoint store (l : list A) (key : positive) : PositiveMap.t A :=
    match l with [] => PositiveMap.empty A | a :: rest => PositiveMap.add key a (store rest (Pos.succ key)) end.

  Lemma store_ok l : forall key k,
    (key <= k)%positive -> PositiveMap.find k (store l key) = nth_error l (Pos.to_nat k - Pos.to_nat key).
  Proof.
    induction l as [|a l IH]; intros key k H; cbn [store]; [rewrite PositiveMap.gempty; now destruct Nat.sub|].
    destruct (Pos.eq_dec k key) as [-> | ?]; [now rewrite PositiveMap.gss, Nat.sub_diag|].
    rewrite PositiveMap.gso, IH by lia.
    now replace (Pos.to_nat k - Pos.to_nat key)%nat with (S (Pos.to_nat k - Pos.to_nat (Pos.succ key))) by lia.
  Qed.

  (** Builds its search tree once, when it is given the list. *)
  Definition lookup (l : list A) : Z -> option A :=
    let tree := store l 1 in fun i => PositiveMap.find (Z.to_pos (i + 1)) tree.

  Lemma lookup_ok l i : lookup l i = nth_error l (Z.to_nat i).
  Proof. unfold lookup. rewrite store_ok by lia. f_equal. lia. Qed.

  Definition table (g : number -> A) (values : list number) : Z -> A :=
    let find := lookup (map g values) in fun i => match find i with Some a => a | None => g 0%number end.

  Lemma table_ok g values i : table g values i = g (nth (Z.to_nat i) values 0%number).
  Proof. unfold table. rewrite lookup_ok, <- map_nth, <- nth_default_eq. reflexivity. Qed.

  (** Applies [step] at the classes last, last - 1, ..., first, and stops if it gives None. *)
  Definition descend (step : Z -> A -> option A) (first last : Z) : A -> option A :=
    (fix loop n i a := match n with O => Some a | S n => let? a := step i a in loop n (i - 1)%Z a end)
      (Z.to_nat (last + 1 - first)) last.

  Lemma descend_spec (P : Z -> A -> Prop) (stopped : Prop) step first last a :
    (first <= last + 1)%Z -> P last a ->
    (forall i a, (first <= i <= last)%Z -> P i a ->
       match step i a with Some b => P (i - 1)%Z b | None => stopped end) ->
    match descend step first last a with Some b => P (first - 1)%Z b | None => stopped end.
  Proof.
    unfold descend. remember (Z.to_nat (last + 1 - first)) as n eqn:Hn. revert last a Hn.
    induction n as [|n IH]; intros last a Hn Hle Ha Hstep; [now replace (first - 1)%Z with last by lia|].
    generalize (Hstep last a ltac:(lia) Ha). destruct (step last a) as [b|]; [|easy].
    intros Hb. apply IH; auto; try lia. intros. apply Hstep; [lia | easy].
  Qed.

  Definition descend_ok P := descend_spec P True.
End Lookup.

Definition as_is (n : number) := n.

Definition every (test : Z -> bool) (first last : Z) : bool :=
  if descend (fun i _ => require test i in Some tt) first last tt then true else false.

Lemma every_ok {test first last} : every test first last = true -> forall i, (first <= i <= last)%Z -> test i = true.
Proof.
  unfold every. intros H i Hi.
  generalize (descend_ok (fun k _ => (k < i)%Z -> test i = true) (fun i _ => require test i in Some tt) first last tt).
  destruct descend; [|easy]. intros G. apply G; try lia.
  intros k _ Hk IH. destruct (test k) eqn:E; [|easy]. intros.
  destruct (Z.eq_dec k i) as [<- | ?]; [easy | apply IH; lia].
Qed.

Definition hull_over (X : Z -> interval) (first last : Z) : option interval :=
  descend (fun i H => Some (hull (X i) H)) first (last - 1) (X last).

Lemma hull_over_ok X first last x i :
  (first <= i <= last)%Z -> x ∈ X i -> whenever (hull_over X first last) (inside x).
Proof.
  intros Hi Hx. apply (whenever_weaken (P := fun H => (first - 1 < i)%Z -> x ∈ H)); [|intros H G; apply G; lia].
  apply (descend_ok (fun k H => (k < i)%Z -> x ∈ H)); [lia | intros; now replace last with i by lia |].
  intros k H Hk IH ?. apply hull_ok. destruct (Z.eq_dec k i) as [-> | ?]; [now left | right; apply IH; lia].
Qed.

(** Each class from [first] on has a counterpart, modulo the period, among the first [period] of them. *)
Lemma counterpart period first i :
  (0 < period)%Z -> (first <= i)%Z ->
  exists j, (first <= j <= i /\ j < first + period /\ j mod period = i mod period)%Z.
Proof.
  intros Hq Hi. exists (first + (i - first) mod period)%Z.
  pose proof (Z.mod_pos_bound (i - first) period Hq). pose proof (Z.mod_le (i - first) period).
  repeat split; try lia. rewrite Zplus_mod_idemp_r. f_equal. lia.
Qed.
